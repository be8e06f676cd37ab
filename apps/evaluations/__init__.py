"""What the pilot prepares and decides, the runs, and the workbench that shows them."""
