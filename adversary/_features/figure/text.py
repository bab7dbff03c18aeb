"""The files that were written, a line each."""

from adversary._features.figure.result import Written


def show(result: Written) -> tuple[str, ...]:
    return result.files
