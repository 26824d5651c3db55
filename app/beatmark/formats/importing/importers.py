"""What can be imported, declared once. The dialogs' filters, the messages and the manual's table follow from it."""

import importlib
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from beatmark.formats.importing.draft import Draft
from beatmark.model.errors import FormatError
from beatmark.model.messages import Message

ENTRY_POINT_GROUP = "beatmark.importers"
_HEAD_BYTES = 4096
_ROW_OF_NUMBERS = re.compile(rb'[\s"\[]*[-+]?[.,]?\d[-+\d.,;:/eET\s"\]>]*')


@dataclass(frozen=True)
class Importer:
    """A format, with the function that reads one of its files into a draft.

    `endings` are how its files' names end; the longest that fits wins. `recognises` tells from a file's first 4,096
    bytes whether it has this format. Then the importer gets the file, whatever its ending.
    `companions` gives the other files that hold a file's samples.
    """

    name: str
    endings: tuple[str, ...]
    read: Callable[[Path, Draft], None]
    _: KW_ONLY
    recognises: Callable[[bytes], bool] | None = None
    companions: Callable[[Path], Iterable[Path]] = lambda _: ()
    takes_rate: bool = False  # its files may lack a rate
    is_text: bool = False

    def ending_of(self, path: Path) -> str:
        return max((each for each in self.endings if path.name.lower().endswith(each.lower())), key=len, default="")

    def stem_of(self, path: Path) -> str:
        ending = self.ending_of(path)
        return (ending and path.name[: -len(ending)]) or path.stem


def _reader(module: str, function: str = "read") -> Callable[..., Any]:
    """Return a module's function. It is imported on first use, as the formats' libraries load slowly."""
    return lambda *arguments: getattr(importlib.import_module(f"{__package__}.{module}"), function)(*arguments)


def _begins(pattern: bytes) -> Callable[[bytes], bool]:
    return lambda head: re.match(pattern, head, re.DOTALL) is not None


BUNDLED = (
    Importer(
        "Text",
        (".csv", ".tsv", ".txt", ".asc", ".lvm", ".ibi", ".rr", ".hrm"),
        _reader("text_table"),
        takes_rate=True,
        is_text=True,
    ),
    Importer("Excel", (".xlsx", ".xlsm", ".xls", ".ods"), _reader("excel"), takes_rate=True),
    Importer("JSON", (".json", ".jsonl"), _reader("json_file"), takes_rate=True),
    Importer("BIDS physio", ("_physio.tsv.gz",), _reader("bids"), takes_rate=True),
    Importer(
        "EDF and BDF",
        (".edf", ".bdf", ".rec"),
        _reader("edf"),
        recognises=_begins(rb"(0 {7}|\xffBIOSEMI).{160}\d\d\D\d\d\D"),
    ),
    Importer("WFDB", (".hea",), _reader("wfdb_record"), companions=_reader("wfdb_header", "files_of_record")),
    Importer("ISHNE Holter", (".ecg", ".ish", ".ishne"), _reader("ishne"), recognises=_begins(rb"ISHNE1\.0")),
    Importer("Biopac AcqKnowledge", (".acq",), _reader("acq")),
    Importer("WAV", (".wav",), _reader("wav")),
    Importer("MATLAB", (".mat",), _reader("matlab"), takes_rate=True),
    Importer("HDF5", (".h5", ".hdf5"), _reader("hdf5")),
    Importer("zip", (".zip",), _reader("archives", "read_zip"), takes_rate=True),
    Importer("gzip", (".gz",), _reader("archives", "read_gzip"), takes_rate=True),
)
# Formats that are known but not read: their endings, and how their files begin.
NAMED_ONLY = {
    "DICOM": ((".dcm", ".dicom"), _begins(rb".{128}DICM")),
    "SCP-ECG": ((".scp",), _begins(rb".{16}SCPECG")),
    "XDF": ((".xdf", ".xdfz"), _begins(rb"XDF:")),
    "BrainVision": ((".vhdr", ".vmrk"), _begins(rb".{0,3}Brain ?Vision (Core )?Data ")),
    "LabChart": ((".adicht", ".adidat"), _begins(rb"(?!)")),
}


def importers() -> tuple[Importer, ...]:
    return (*BUNDLED, *_installed()[0])


@cache
def _installed() -> tuple[list[Importer], list[str]]:
    """Return other packages' importers, and what was wrong with those that cannot be loaded."""
    found, problems = list[Importer](), list[str]()
    for point in entry_points(group=ENTRY_POINT_GROUP):
        try:
            declared = point.load()
            if not isinstance(declared, Importer) or isinstance(declared.endings, str):
                raise FormatError("It must be an Importer, with a tuple of endings.")
            found.append(declared)
        except Exception as error:
            problems.append(Message("The importer {0} cannot be loaded: {1}", point.value, error))
    return found, problems


def name_patterns() -> str:
    """Return the patterns for a file dialog's filter."""
    return " ".join(f"*{ending.lower()} *{ending.upper()}" for ending in _endings())


def declared_importer(path: Path) -> Importer | None:
    """Return the importer that a file's ending and first bytes ask for."""
    head, known = _head(path), importers()
    fitting = [importer for importer in known if _recognises(importer, head)]
    fitting = fitting or [importer for importer in known if importer.ending_of(path) and not importer.recognises]
    return max(fitting, key=lambda importer: len(importer.ending_of(path)), default=None)


def importer_by_ending(path: Path) -> Importer | None:
    return next((importer for importer in importers() if importer.ending_of(path)), None)


def importer_for(path: Path) -> Importer:
    """Return the importer that is most likely to read a file, or say what the file is instead."""
    head = _head(path)
    if importer := declared_importer(path):
        return importer
    if name := named_format(path):
        advice = Message("Export it as text or MATLAB" if name == "LabChart" else "Export it as EDF")
        text = "{0} is in the {1} format, which Beatmark does not read. {2}, and import that."
        raise FormatError(text, path.name, name, advice)
    if _looks_like_a_table(head):
        return next(importer for importer in BUNDLED if importer.is_text)
    if importer := importer_by_ending(path):
        return importer  # which will say what is wrong
    if not path.exists():
        raise FormatError("{0} does not exist.", path)
    refusal = Message("{0} cannot be imported. The extensions that can are: {1}.", path.name, ", ".join(_endings()))
    raise FormatError(Message.joined([refusal, *_installed()[1]]))


def named_format(path: Path) -> str:
    """Return the name of a format that is known but not read; otherwise nothing."""
    head = _head(path)
    ending = ".vhdr" if path.suffix and path.with_suffix(".vhdr").is_file() else path.suffix.lower()
    return next((name for name, (endings, fits) in NAMED_ONLY.items() if ending in endings or fits(head)), "")


def importable(path: Path) -> Path | None:
    """Return the file to import for one that the user points at: for a WFDB signal file, its header."""
    header = path.with_suffix(".hea") if path.suffix else None
    if (
        header
        and header.is_file()
        and (path.suffix.lower() == ".wav" or not declared_importer(path) or _is_part_of(path, header))
    ):
        return header
    with suppress(FormatError):
        importer_for(path)
        return path
    return None


def _is_part_of(path: Path, header: Path) -> bool:
    """PhysioNet's MATLAB files have their rate and gain in a WFDB header."""
    return path.suffix.lower() == ".mat" and any(
        path.name == part.name for part in importer_for(header).companions(header)
    )


def _endings() -> list[str]:
    return list(dict.fromkeys(ending for importer in importers() for ending in importer.endings))


def _head(path: Path) -> bytes:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(_HEAD_BYTES)
    return b""


def _recognises(importer: Importer, head: bytes) -> bool:
    with suppress(Exception):  # another package's fault must not keep every file from opening
        return importer.recognises is not None and importer.recognises(head)
    return False


def _looks_like_a_table(head: bytes) -> bool:
    """Devices give their text files all kinds of extensions."""
    lines = [line for line in head.splitlines()[:-1] if line.strip()]
    rows = sum(bool(_ROW_OF_NUMBERS.fullmatch(line)) for line in lines)
    return b"\0" not in head and rows > max(len(lines) / 2, 2)
