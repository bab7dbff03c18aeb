"""`lower-bound --randomized`: its part of the result, and how that is found, shown and replayed."""
