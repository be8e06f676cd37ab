"""The workings of the audit trail. Other packages use `audit`, and `trail.coverage`."""
