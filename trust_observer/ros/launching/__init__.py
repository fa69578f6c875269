"""What the launch files share. Only `description` and `processes` need `launch`."""
