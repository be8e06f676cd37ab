"""A comparison: its set-up, people and stages, the access policy and the audit trail."""
