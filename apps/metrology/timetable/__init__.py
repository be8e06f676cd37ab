"""Who measures where and when: the timetable of a network, the circulation of artefacts."""
