"""A mechanism that draws random numbers, read as the lottery over all the ways in which it can run."""
