"""How an adaptive argument is spelt out, checked and shown."""
