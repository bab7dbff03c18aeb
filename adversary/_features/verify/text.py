"""Whether a saved result replays, as text."""

from collections.abc import Iterator

from adversary._features.verify.result import Verification
from adversary._render.blocks import Block, Styled
from adversary._render.terminal_text import count

_MOST_PROBLEMS_SHOWN = 20


def show(result: Verification) -> Iterator[Block]:
    yield _headline(result)
    for function in result.changed:
        yield f"  The source of {function} has changed since it was saved."
    for problem in result.problems[:_MOST_PROBLEMS_SHOWN]:
        yield f"  {problem}"
    if len(result.problems) > _MOST_PROBLEMS_SHOWN:
        yield f"  And {len(result.problems) - _MOST_PROBLEMS_SHOWN:,} more, which --json lists."
    if result.undecided:
        yield f"  z3 gave up on {', '.join(result.undecided)}. Try again when the machine is less busy."
    if result.ok:
        yield from result.notes


def _headline(result: Verification) -> Styled:
    name = result.question.result
    all_agree = "its one check agrees" if result.compared == 1 else f"all {count(result.compared, 'check')} agree"
    if result.ok:
        return Styled(f"{name} replays exactly: {all_agree}.", "bold green")
    if result.problems:
        return Styled(f"{name} does not replay.", "bold red")
    if result.changed:
        return Styled(f"{name} is out of date, although {all_agree}. Run its command again.", "bold red")
    return Styled(f"Unknown whether {name} replays. Nothing in it was contradicted.", "bold yellow")
