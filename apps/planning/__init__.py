"""Deadlines, reminders, the timetable and the circulation of artefacts."""
