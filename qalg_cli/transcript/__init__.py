"""What a lesson says, as plain data that every view can show."""
