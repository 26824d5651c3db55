"""Texts for the user that keep their template and arguments, so that the window can translate them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from numbers import Real
from string import Formatter
from typing import Any

_FORMATTER = Formatter()
_DEEPEST_NESTING = 20
_LIKE_A_NUMERAL = re.compile(r"[-+]?(\d+d )?[\d:]+([.,]\d+)+(e[-+]\d+)?%?")


class Numeral(str):
    """A number or a time as English writes it. The window shows it with the separators of its own language."""


_NUMBERS = (int, float, Numeral, Real)  # the last takes longest to test


class Message(str):
    """A string whose value is the English text, as in `Message("{0} has a gap of {1:.1f} s.", name, gap_s)`.

    The window translates the template, and those values that are messages, errors or numbers in turn. Other values stay
    as they are. Without values, a message or an error gives its own message, and any other text is taken as it stands,
    braces and all.
    """

    template: str  # its gaps are bare, and numbered in order
    arguments: tuple[str, ...]  # one for each gap, already formatted

    def __new__(cls, given: object, /, *values: object, **named: object) -> "Message":
        text = template = str(given)
        arguments = []
        if values or named:
            template, gaps = split_template(text)
            for name, conversion, spec in gaps:
                value = values[int(name)] if name.isdecimal() else _FORMATTER.get_field(name, values, named)[0]
                value = _FORMATTER.convert_field(value, conversion) if conversion else value
                nested = isinstance(value, (Message, BaseException)) and not spec
                written = str if type(value) is str or not isinstance(value, _NUMBERS) else Numeral
                arguments.append(Message(value) if nested else written(format(value, spec)))
            text = template.format(*arguments)
        else:
            for own in given.args if isinstance(given, BaseException) else [given]:
                if isinstance(own, Message) and own == text:
                    return own
        message = super().__new__(cls, text)
        message.template, message.arguments = template if arguments else text, tuple(arguments)
        return message

    @staticmethod
    def joined(texts: Iterable[object], separator: str = " ") -> "Message":
        """Put texts in a row, leaving out the empty ones. `str.join` would lose their templates."""
        parts = [text for text in texts if text != ""]
        return Message(separator.replace("{", "{{").replace("}", "}}").join(["{}"] * len(parts)), *parts)


@lru_cache(maxsize=1024)
def split_template(template: str) -> tuple[str, list[tuple[str, str | None, str]]]:
    """Return the template as it is translated, and each gap's name, conversion and format spec."""
    bare = ""
    gaps: list[tuple[str, str | None, str]] = []
    for words, name, spec, conversion in _FORMATTER.parse(template):
        bare += words.replace("{", "{{").replace("}", "}}")
        if name is not None:
            bare += f"{{{len(gaps)}}}"
            gaps.append((name or str(len(gaps)), conversion, spec or ""))
    return bare, gaps


def encode_message(text: str) -> str | list[Any]:
    """Return a message as JSON: a list of its template and its arguments.

    A bare argument that looks like a number is one, so a user's text of that look is wrapped as a message of its own.
    """
    if isinstance(text, Message):
        return [text.template, *map(encode_message, text.arguments)]
    return [text] if not isinstance(text, Numeral) and _LIKE_A_NUMERAL.fullmatch(text) else str(text)


def decode_message(stored: object, english: str | None = None) -> Message:
    """Return a stored message. Where it is missing, damaged or no longer says `english`, return that instead."""
    try:
        message = _decoded(stored, _DEEPEST_NESTING)
    except ValueError:
        return Message(english or "")
    return message if english in (None, message) else Message(english or "")


def _decoded(stored: object, depth: int) -> Message:
    match stored:
        case [str(text)]:
            return Message(text)
        # Each argument fills one bare gap, so a file can neither reach an attribute nor blow up the text.
        case [str(template), *arguments] if depth and _has_bare_gaps(template, len(arguments)):
            return Message(template, *(_decoded_argument(each, depth - 1) for each in arguments))
    raise ValueError("not a message")


def _decoded_argument(stored: object, depth: int) -> str:
    if not isinstance(stored, str):
        return _decoded(stored, depth)
    return Numeral(stored) if _LIKE_A_NUMERAL.fullmatch(stored) else stored


def _has_bare_gaps(template: str, count: int) -> bool:
    bare, gaps = split_template(template)
    return bare == template and len(gaps) == count
