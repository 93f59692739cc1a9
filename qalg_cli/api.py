"""Running a lesson from Python."""
