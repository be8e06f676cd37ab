"""The timetable of a network comparison."""
