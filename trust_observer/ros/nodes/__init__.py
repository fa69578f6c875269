"""One file or folder for each node."""
