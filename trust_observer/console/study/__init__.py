"""Running a study with participants in the console."""
