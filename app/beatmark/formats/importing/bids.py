"""BIDS physiological recordings: a compressed table without headings, and a JSON file that describes it."""

import gzip
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, cast

from beatmark.formats import limits
from beatmark.formats.importing.clocks.dates import Calendar
from beatmark.formats.importing.draft import Draft
from beatmark.formats.importing.json_file import parse
from beatmark.formats.importing.text_table import read_table
from beatmark.formats.importing.text_table.header_facts import read_facts
from beatmark.formats.importing.text_table.pieces import read_pieces
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message

_FOLDERS_UP = 4  # func, session, subject, data set


def read(path: Path, draft: Draft) -> None:
    described: dict[str, Any] = {}
    for file in reversed(list(_descriptions(path))):
        described |= _json(file)
    if not described and draft.given_rate_hz is None:
        text = "It needs the file {0}, which gives its rate and names. Put that beside it, or give the rate."
        raise FormatError(text, path.name.partition(".")[0] + ".json")
    if draft.given_rate_hz is None and not read_facts([], Calendar(), described).rates_hz:
        raise FormatError("Its JSON file gives no SamplingFrequency. Mend that, or give the rate.")
    size = max(path.stat().st_size, 1)
    with path.open("rb") as packed, gzip.open(packed) as unpacked:

        def on_piece() -> None:
            limits.check_declared_size(unpacked.tell(), size)
            draft.on_progress(packed.tell() / size)

        read_table(read_pieces(cast(IO[bytes], unpacked), on_piece), draft, source=path.name, beside=described)
    if isinstance(start_s := described.get("StartTime"), int | float) and start_s:
        draft.notes.append(Message("Time 0 is its first sample, which lies at {0:g} s in the scan's time.", start_s))


def _descriptions(path: Path) -> Iterator[Path]:
    """Yield the nearest first. A file further up applies if its name has no part that the table's lacks."""
    parts = set(path.name.partition(".")[0].split("_"))
    for folder in path.parents[:_FOLDERS_UP]:
        fitting = [file for file in folder.glob("*physio.json") if set(file.stem.split("_")) <= parts]
        yield from sorted(fitting, key=lambda file: -len(file.name))
        if (folder / "dataset_description.json").exists():
            return


def _json(path: Path) -> dict[str, Any]:
    limits.check_at_most(path.stat().st_size, limits.HEADER_BYTES, "bytes of text")
    try:
        return dict(parse(path))
    except FormatError as error:
        raise FormatError("{0}: {1}", path.name, error) from None
    except (ValueError, TypeError) as error:
        raise FormatError("{0} is damaged, or not what its extension says ({1}).", path.name, error) from None
