"""Ids for new entries that every Unisens reader accepts."""

import itertools
import re
import unicodedata
import zlib
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import PurePosixPath

from beatmark.model.errors import EditError

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})
_LONGEST_STEM = 80  # a whole path on Windows has 259 characters
_DEVICE_NAME = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)  # no file can be called so on Windows


@lru_cache(maxsize=1024)
def safe_stem(text: str) -> str:
    """Reduce any text to the characters that an id may have."""
    plain = unicodedata.normalize("NFKD", text.translate(_UMLAUTS)).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^\w-]+", "_", plain).strip("_-") or "entry"
    if len(stem) > _LONGEST_STEM:  # the checksum keeps names apart that differ only at their ends
        stem = f"{stem[: _LONGEST_STEM - 9]}_{zlib.crc32(stem.encode()):08x}"
    return f"{stem}_" if _DEVICE_NAME.fullmatch(stem) else stem


def stem_of(entry_id: str) -> str:
    return PurePosixPath(entry_id).stem


def is_valid_id(name: str) -> bool:
    return bool(re.fullmatch(r"\w[\w.-]{0,220}", name, re.ASCII)) and not _DEVICE_NAME.fullmatch(name.partition(".")[0])


def checked_id(name: str, extension: str) -> str:
    """Return a name that the user gave as an id, with `extension` added where it is missing."""
    stem = name[: -len(extension)] if name.lower().endswith(extension) else name
    if not is_valid_id(stem):
        text = "{0!r} cannot name an entry. Use letters A–Z, digits, '_', '-' and '.', as in {1}{2}."
        raise EditError(text, name, safe_stem(stem), extension)
    return stem + extension


def id_key(entry_id: str) -> str:
    """Ids with the same key clash: other readers ignore their case and punctuation."""
    return re.sub(r"[\W_]", "", entry_id).casefold()


def numbered_ids(entry_id: str) -> Iterator[str]:
    """Yield `a.csv`, `a_2.csv`, `a_3.csv` and so on."""
    path = PurePosixPath(entry_id)
    yield entry_id
    yield from (f"{path.stem}_{number}{path.suffix}" for number in itertools.count(2))


def free_id(entry_id: str, taken: Iterable[str]) -> str:
    keys = set(map(id_key, taken))
    return next(candidate for candidate in numbered_ids(entry_id) if id_key(candidate) not in keys)
