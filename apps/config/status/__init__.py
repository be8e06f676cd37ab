"""The administrator's status page. It counts nothing: a count could tell of an anomaly notice."""
