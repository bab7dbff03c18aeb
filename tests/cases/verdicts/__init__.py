"""Ordinary code that once got a false verdict, or none."""
