"""What the launch files share. `description`, `processes` and `exits` need `launch`."""
