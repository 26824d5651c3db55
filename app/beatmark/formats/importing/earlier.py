"""Finding the recordings that a file has been imported into before."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from beatmark.folders import user_folder
from beatmark.formats.files import in_any_case, replace_file
from beatmark.formats.importing.importers import declared_importer, importer_for
from beatmark.formats.importing.sample_match import SampleMatch, match_samples
from beatmark.formats.origin import ORIGIN, ORIGIN_REST, file_digest, origin_of
from beatmark.formats.unisens.header import HISTORY_NAME, Header, find_header, recordings_in
from beatmark.formats.unisens.reading import own_attributes
from beatmark.model.errors import FormatError
from beatmark.model.naming import numbered_ids

Origin = tuple[str, str]


class EarlierImport(NamedTuple):
    folder: Path
    is_certain: bool


def earlier_imports(
    source: Path, also_in: Iterable[Path] = (), on_progress: Callable[[float], None] = lambda _: None
) -> list[EarlierImport]:
    """Return the recordings that were made from this file, those that were worked on first.

    They are looked for where this user put them, beside the file, and among `also_in`. A recording from before
    origins were kept must have the file's name, and its samples. Only then is the whole file read, with `on_progress`.
    """
    found: dict[EarlierImport, tuple[bool, bool, float]] = {}
    with suppress(OSError, FormatError):
        wanted, name = file_origin(source), folder_name(source)
        beside = recordings_in(source.parent)
        for folder in dict.fromkeys(each.resolve() for each in (*_remembered(source), *beside, *also_in)):
            with suppress(OSError, FormatError):
                origins = origins_in(folder)
                alike = SampleMatch.SAME if wanted in origins else SampleMatch.DIFFERENT
                if not origins and folder == (source.parent / name).resolve():
                    alike = match_samples(source, folder, on_progress)
                if alike is not SampleMatch.DIFFERENT:
                    # A copy that nobody has worked on must not hide the reviewed one.
                    rank = (
                        alike is SampleMatch.SAME,
                        (folder / HISTORY_NAME).exists(),
                        find_header(folder).stat().st_mtime,
                    )
                    found[EarlierImport(folder, alike is SampleMatch.SAME)] = rank
    return sorted(found, key=found.__getitem__, reverse=True)


def remember_import(source: Path, folder: Path) -> None:
    with suppress(OSError):  # then it is found only beside the file
        folders = dict.fromkeys([*filter(Path.is_dir, _remembered(source)), folder.resolve()])
        _list_of(source).parent.mkdir(parents=True, exist_ok=True)
        replace_file(_list_of(source), [b"\0".join(map(os.fsencode, folders))])


def file_origin(source: Path) -> Origin:
    return _origin(origin_of(source, importer_for(source).companions(source)))


def origins_in(folder: Path) -> set[Origin]:
    notes = map(own_attributes, Header.read(find_header(folder)).entries)
    return {_origin(attributes) for attributes in notes if ORIGIN in attributes}


def folder_name(source: Path) -> str:
    """Return what a file's recording is called, unless that name is taken."""
    try:
        stem = importer_for(source).stem_of(source)
    except FormatError:
        stem = source.stem
    inner = Path(stem).stem if source.suffix.lower() == ".gz" and declared_importer(Path(stem)) else stem
    return inner.replace(".", "_").strip() or "recording"


def free_folder(parent: Path, name: str) -> Path:
    return next(parent / numbered for numbered in numbered_ids(name) if not in_any_case(parent / numbered).exists())


def suggested_folder(source: Path) -> Path:
    """Suggest a place beside the file, or in the user's own folder where that is read-only."""
    return free_folder(source.parent if is_writable(source.parent) else Path.home(), folder_name(source))


def is_writable(folder: Path) -> bool:
    return bool(folder.stat().st_mode & 0o222) and os.access(folder, os.W_OK)


def _origin(attributes: Mapping[str, str]) -> Origin:
    return attributes[ORIGIN], attributes.get(ORIGIN_REST, "")


def _list_of(source: Path) -> Path:
    return user_folder("imports") / file_digest(source)


def _remembered(source: Path) -> list[Path]:
    with suppress(OSError):
        return [Path(os.fsdecode(name)) for name in _list_of(source).read_bytes().split(b"\0") if name]
    return []
