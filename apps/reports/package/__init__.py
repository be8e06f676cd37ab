"""The data package, its verification, and the whole set of files of a release. No Django."""
