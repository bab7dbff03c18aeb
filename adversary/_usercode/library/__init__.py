"""What the copy finds in place of the built-ins, the standard library and numpy."""
