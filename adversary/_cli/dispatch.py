"""Runs the command that the words give, and turns errors into exit codes."""

import gc
import os
import sys
import time
import traceback
from collections.abc import Callable
from functools import partial

from adversary import _guard
from adversary._cli import streams
from adversary._cli.parser import build_parser, parse
from adversary._errors import AdversaryError
from adversary._runs.threads import ONE_THREAD
from adversary._version import __version__

BAD_INPUT = 2
FUNCTION_FAILED = 3
OUR_BUG = 70  # EX_SOFTWARE. Python's own 1 would mean that a claim is refuted.
INTERRUPTED = 130


def dispatch(words: list[str], supervised: bool) -> int:
    """Runs the command that these words give, and returns its exit code."""
    streams.prepare()
    started = time.time() - time.process_time()  # Python's own start-up counts too.
    if supervised:
        os.environ.update(ONE_THREAD)  # before numpy is loaded, and as in the workers
        gc.disable()  # Imports make next to no garbage, so looking for it only slows the start.
    with _guard.command():
        return _exit_code(partial(_parse_and_run, words, supervised, started))


def _parse_and_run(words: list[str], supervised: bool, started: float) -> int:
    if not words:
        build_parser("").print_help(sys.stderr)
        return BAD_INPUT
    arguments = parse(words)

    # Only now, so that --help and --version are quick.
    from adversary._cli.running import run_command
    from adversary._cli.supervisor import supervise

    run = partial(run_command, arguments)
    if not supervised:
        return run()
    gc.freeze()  # What is loaded stays, and neither of the two processes need scan it again, even as it exits.
    gc.set_threshold(20_000)  # A large profile is millions of objects, and none of them is garbage.
    gc.enable()
    return supervise(partial(_exit_code, run), getattr(arguments, "call_timeout", None), started)


def _exit_code(run: Callable[[], int]) -> int:
    """What `run` returns. If it raises an error, this says so on stderr and returns the code for it."""
    try:
        return run()
    except AdversaryError as error:
        from adversary._usercode.errors import FunctionError  # It loads gmpy2, which --help does without.

        if isinstance(error, FunctionError):
            streams.say_lines(str(error))
            return FUNCTION_FAILED
        streams.say(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except SystemExit:  # from argparse
        raise
    except BaseException:
        streams.say_lines(
            f"This is a bug in adversary {__version__}, and says nothing about your mechanism or your claims. "
            f"Please report it, with your command and these lines.\n{traceback.format_exc().rstrip()}"
        )
        return OUR_BUG
