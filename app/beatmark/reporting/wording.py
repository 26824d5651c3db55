"""Counts, lists and times in a sentence."""

from collections.abc import Iterable

from beatmark.model.figures import figure

_MOST_LISTED = 8


def counted(count: int, one: str, several: str = "") -> str:
    return f"{count:,} {one if count == 1 else several or one + 's'}"


def listed(texts: Iterable[str], most: int = _MOST_LISTED) -> str:
    """Write "a, b and c", each text once."""
    each = list(dict.fromkeys(filter(None, texts)))
    if len(each) > most + 1:
        each[most:] = [f"{len(each) - most} more"]
    return " and ".join(filter(None, [", ".join(each[:-1]), *each[-1:]]))


def duration_text(duration_s: float) -> str:
    minutes, seconds = divmod(round(duration_s), 60)
    hours, minutes = divmod(minutes, 60)
    parts = [(hours, "h"), (minutes, "min"), (0 if hours else seconds, "s")]
    return " ".join(f"{count:,} {unit}" for count, unit in parts if count) or f"{duration_s:.1f} s"


def percent_text(share: float) -> str:
    """Only none reads 0 %, and only all 100 %."""
    if 0 < share < 0.01:
        return "under 1 %"
    return "over 99 %" if 0.99 < share < 1 else f"{figure(100 * share, 0)} %"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + "."
