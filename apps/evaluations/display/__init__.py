"""The tables and graphs of the workbench, as plain values for its templates."""
