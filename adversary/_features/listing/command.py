"""`adversary list`."""

from adversary._commands.command import Command
from adversary._features.listing.verb import listing

COMMAND = Command(verb=listing, configure=lambda parser: None, runs_user_code=False)
