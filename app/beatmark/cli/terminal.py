"""Writing a line of results or a warning."""

import re
import sys

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")  # a file's text must not steer the terminal


def echo(text: str) -> None:
    print(_CONTROL_CHARACTERS.sub(" ", text))


def warn(text: str) -> None:
    print(_CONTROL_CHARACTERS.sub(" ", text), file=sys.stderr)
