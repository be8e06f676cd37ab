"""The grid in which a participant sees a sheet, and settles the roles of its rows and columns."""
