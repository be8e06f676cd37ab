"""Stored originals that this version of KeyComp reads differently, and what is done about them."""
