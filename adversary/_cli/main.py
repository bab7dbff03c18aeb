"""The entry point of the `adversary` command. It imports next to nothing until it is ready for Ctrl-C."""

import os
import signal
import sys
from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    """Without `argv` this process is the command, and is supervised. With it, the caller's process is left as it is."""
    if argv is None and signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        # Nothing can be lost yet, and a KeyboardInterrupt may come out of an import as any other error.
        signal.signal(signal.SIGINT, lambda number, _: os._exit(128 + number))

    from adversary._cli.dispatch import dispatch

    return dispatch(sys.argv[1:] if argv is None else list(argv), supervised=argv is None)
