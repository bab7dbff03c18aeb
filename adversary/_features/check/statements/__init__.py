"""What a claim can state: a module for each kind. A statement weighs examples, searches for more, and concludes."""
