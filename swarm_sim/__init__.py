"""A simulated search and a simulated supervisor, with their two nodes. Nothing here is public."""
