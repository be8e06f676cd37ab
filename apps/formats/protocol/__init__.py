"""The tables of the pilot and the organiser. Each reader returns a `Reading` and never raises."""
