"""One model of text, tables and graphs, for the workbench and the reports. No Django."""
