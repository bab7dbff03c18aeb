"""Making the copy of a user's function, with all that it refers to."""
