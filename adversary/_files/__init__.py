"""Profiles, results and other files, read and written."""
