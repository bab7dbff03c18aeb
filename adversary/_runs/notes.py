"""What a result says about how its run went."""

from dataclasses import dataclass, field

from adversary._files.fields import OPTIONAL


@dataclass(frozen=True, kw_only=True)
class RunNotes:
    """In JSON, only what is out of the ordinary appears."""

    interrupted: bool = field(default=False, metadata=OPTIONAL)
    out_of_time: bool = field(default=False, metadata=OPTIONAL)
    resumed_tasks: int | None = field(default=None, metadata=OPTIONAL)  # None if there was no journal
    journal_error: str | None = field(default=None, metadata=OPTIONAL)  # why it could not be written to the end
