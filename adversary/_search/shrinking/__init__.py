"""Makes findings simple enough to read."""
