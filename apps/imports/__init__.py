"""A comparison folder, brought onto the site."""
