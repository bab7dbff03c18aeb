"""What a claim can state: a module for each kind. A statement replays witnesses, searches for more, and concludes."""
