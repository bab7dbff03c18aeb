"""The kinds of number: floats propose, rationals decide, and exact and tracing numbers run users' code."""
