"""How a feature declares its command, and the options that commands share."""
