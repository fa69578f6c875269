"""What `init` does: from a robot's topics to a proposed wiring file."""
