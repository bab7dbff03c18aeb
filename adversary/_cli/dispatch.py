"""Picks the subcommand, and turns errors into exit codes."""

import argparse
import importlib
import os
import sys
import time
import traceback
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

from adversary._cli import streams
from adversary._commands import options
from adversary._errors import AdversaryError, unknown
from adversary._files import guard
from adversary._render.characters import one_line, spelled
from adversary._runs.threads import ONE_THREAD
from adversary._usercode.errors import FunctionError
from adversary._version import __version__

# Each has a module in `commands`, with `configure(parser)` and `run(arguments)`, which returns the exit code.
COMMANDS = {
    "list": "show the built-in mechanisms, models and objectives",
    "evaluate": "run a mechanism on one profile",
    "search": "find a mechanism's worst ratio to the optimum",
    "misreport": "find the most profitable lie",
    "report": "set the paper's claims beside what the search reaches",
    "check": "try to refute every claim in a file",
    "init": "write a starter mechanism and claims file",
    "verify": "replay a saved result exactly",
    "export": "write a saved witness as a standalone script for a referee",
    "sweep": "follow the worst ratio as one quantity varies",
    "figure": "draw figures and tables for a paper",
    "prove": "decide a claim for all profiles of the given sizes",
    "lower-bound": "find a ratio that no strategyproof mechanism beats",
}
BAD_INPUT = 2
FUNCTION_FAILED = 3
OUR_BUG = 70  # EX_SOFTWARE. Python's own 1 would mean that a claim is refuted.


def dispatch(words: list[str], supervised: bool) -> int:
    """Run the command that these words give, and return its exit code."""
    streams.prepare()

    def start() -> int:
        parser = _parser(words[0] if words else "")
        if not words:
            parser.print_help(sys.stderr)
            return BAD_INPUT
        arguments = parser.parse_args(words)
        run = partial(_command(arguments.command).run, arguments)
        if not supervised:
            return run()
        from adversary._cli.supervisor import supervise

        return supervise(partial(_exit_code, run), getattr(arguments, "call_timeout", None), started)

    started = time.time() - time.process_time()  # Python's own start-up counts too.
    if supervised:
        os.environ.update(ONE_THREAD)  # before numpy is loaded, and as in the workers
    with guard.command():
        return _exit_code(start)


def _exit_code(run: Callable[[], int]) -> int:
    try:
        return run()
    except FunctionError as error:
        streams.say_lines(str(error))
        return FUNCTION_FAILED
    except AdversaryError as error:
        streams.say(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    except SystemExit:  # from argparse
        raise
    except BaseException:
        streams.say_lines(
            f"This is a bug in adversary {__version__}, and says nothing about your mechanism or your claims. "
            f"Please report it, with your command and these lines.\n{traceback.format_exc().rstrip()}"
        )
        return OUR_BUG


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(spelled(one_line(message), sys.stderr.encoding))


def _command(name: str) -> Any:
    return importlib.import_module(f"adversary._cli.commands.{name.replace('-', '_')}")


def _parser(chosen: str) -> argparse.ArgumentParser:
    if chosen and not chosen.startswith("-") and chosen not in COMMANDS:
        raise unknown("command", chosen, COMMANDS)
    parser = _Parser(
        prog="adversary",
        description="Exact worst cases, profitable lies and proofs for facility-location mechanisms.",
        epilog="Start with `adversary report`. `adversary COMMAND --help` lists a command's options.",
    )
    parser.add_argument("--version", action="version", version=f"adversary {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        # No abbreviations: an option added later would break the scripts that rely on one.
        command = commands.add_parser(name, help=summary, description=f"{summary.capitalize()}.", allow_abbrev=False)
        if name == chosen:  # Only that command's module is loaded.
            _command(name).configure(command)
            if name not in ("list", "init"):
                options.add(command)
    return parser
