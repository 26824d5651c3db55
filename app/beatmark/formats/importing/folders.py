"""A folder of files, imported as a study."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from beatmark.formats.importing import finished, read_draft, write_import
from beatmark.formats.importing.corrections import channels_named
from beatmark.formats.importing.draft import part_of
from beatmark.formats.importing.earlier import Origin, file_origin, folder_name, free_folder, origins_in
from beatmark.formats.importing.options import ImportOptions
from beatmark.formats.importing.sample_match import SampleMatch, match_samples
from beatmark.formats.importing.search import recording_files, unisens_folders
from beatmark.formats.unisens.header import recordings_in
from beatmark.model.errors import BeatmarkError, CancelledError, FormatError
from beatmark.model.messages import Message


@dataclass(frozen=True)
class ImportedFile:
    """What became of one file. After a failure there is a `problem`, and no `recording`."""

    source: Path
    recording: Path | None
    is_new: bool = False  # or else the study held it already
    warnings: list[str] = field(default_factory=list)
    problem: str = ""


def files_to_import(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise FormatError("{0} is not a folder.", folder)
    if unisens_folders(folder) == [folder]:
        raise FormatError("{0} is a recording already, and opens as it is.", folder)
    if not (files := recording_files(folder)):
        raise FormatError("{0} holds no file that can be imported.", folder)
    return files


def not_yet_in(study: Path, files: Sequence[Path]) -> list[Path]:
    held = _recordings_by_origin(study)
    return [file for file in files if _earlier(file, study, held, lambda _: None) is None]


def import_files(
    files: Sequence[Path],
    folder: Path,
    study: Path,
    options: ImportOptions,
    on_progress: Callable[[float], None] = lambda _: None,
) -> Iterator[ImportedFile]:
    """Import those of a folder's files that the study does not hold yet. One failure does not stop the rest."""
    held = _recordings_by_origin(study)
    for number, file in enumerate(files):
        report = part_of(on_progress, number, 1, len(files))
        report(0)
        if earlier := _earlier(file, study, held, part_of(report, 0, 0, 1)):
            yield ImportedFile(file, earlier)
            continue
        name = "_".join([*file.parent.relative_to(folder).parts, folder_name(file)]).replace(".", "_")
        try:
            yield _import(file, free_folder(study, name), options, report)
        except CancelledError:
            raise
        except BeatmarkError as error:
            yield ImportedFile(file, None, problem=Message(error))


def _import(file: Path, destination: Path, options: ImportOptions, report: Callable[[float], None]) -> ImportedFile:
    as_read = read_draft(file, options, on_progress=part_of(report, 0, 2, 3))
    kinds = {name: kind for name, kind in options.kinds.items() if channels_named(as_read, name)}
    draft = finished(as_read, replace(options, kinds=kinds))
    lacking = [
        Message("It has no channel {0!r}, so that kind was not used.", n) for n in options.kinds if n not in kinds
    ]
    write_import(draft, destination, on_progress=part_of(report, 2, 1, 3))
    return ImportedFile(file, destination, True, [*draft.notes, *lacking])


def _recordings_by_origin(study: Path) -> dict[Origin | Path, Path]:
    """A recording from before origins were kept is listed by its folder."""
    held: dict[Origin | Path, Path] = {}
    for recording in reversed(recordings_in(study)):  # `208` goes before `208_2`
        with suppress(FormatError):
            held |= dict.fromkeys(origins_in(recording) or [recording], recording)
    return held


def _earlier(file: Path, study: Path, held: dict[Origin | Path, Path], report: Callable[[float], None]) -> Path | None:
    if not held:
        return None
    with suppress(OSError, FormatError):
        if known := held.get(file_origin(file)):
            return known
        beside = held.get(study / folder_name(file)) if file.parent.resolve() == study.resolve() else None
        return beside if beside and match_samples(file, beside, report) is SampleMatch.SAME else None
    return None
