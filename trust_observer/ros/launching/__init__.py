"""What the launch files share. The modules that make actions need `launch`."""
