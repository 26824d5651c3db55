"""`beatmark import`, `beatmark export` and `beatmark simulate`: the commands that write new files."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from beatmark.cli.output import PathArgument, echo, progress_bars, usage_errors, warn, warn_of
from beatmark.formats.files import check_new_folder
from beatmark.formats.unisens.writing import write_recording
from beatmark.model.staleness import stale_warnings

if TYPE_CHECKING:
    from beatmark.formats.importing.options import ImportOptions

_RATE = typer.Option(metavar="HZ", help="The sample rate, where the file gives none.")
_KIND = typer.Option("--kind", metavar="CHANNEL=KIND", help="A channel's sensor, such as A2=ecg.")
_INTERVALS = typer.Option("--intervals/--no-intervals", help="Whether a list holds RR intervals.", show_default=False)
_DAY_FIRST = typer.Option("--day-first/--month-first", help="How to read a date such as 03/05/24.", show_default=False)
_PICTURES = (".png", ".svg")


def import_(
    source: Annotated[Path, typer.Argument(metavar="SOURCE", help="A recording's file, or a folder of them.")],
    destination: Annotated[Path, typer.Argument(metavar="DEST", help="A new folder, or the study.")],
    rate: Annotated[float | None, _RATE] = None,
    kinds: Annotated[list[str] | None, _KIND] = None,
    intervals: Annotated[bool | None, _INTERVALS] = None,
    day_first: Annotated[bool | None, _DAY_FIRST] = None,
    triggers: Annotated[bool, typer.Option("--triggers", help="Add a CSV or WFDB list to the recording DEST.")] = False,
    signals: Annotated[bool, typer.Option("--signals", help="Add another device's signals to DEST.")] = False,
    output: Annotated[str, typer.Option(metavar="ID", help="With --triggers: the new track's id.")] = "",
    signal: Annotated[str, typer.Option(metavar="REF", help="With --triggers: the channel that they mark.")] = "",
) -> None:
    """Import a file into a new Unisens folder, or a folder of files into a study."""
    from beatmark import open as open_review
    from beatmark.formats.importing.options import ImportOptions

    if rate is not None and not 0 < rate < float("inf"):
        raise typer.BadParameter(f"--rate must be above 0, not {rate:g}.")
    if (output or signal) and not triggers:
        raise typer.BadParameter("--output and --signal go with --triggers.")
    if triggers and signals:
        raise typer.BadParameter("Give --triggers or --signals, not both.")
    if kinds and triggers:
        raise typer.BadParameter("--kind goes with signals, not with --triggers.")
    if unpaired := [pair for pair in kinds or [] if "=" not in pair]:
        raise typer.BadParameter(f"--kind takes CHANNEL=KIND, such as A2=ecg, not {unpaired[0]!r}.")
    with usage_errors():
        options = ImportOptions(rate, intervals, day_first, kinds=dict(pair.rsplit("=", 1) for pair in kinds or []))
    if triggers or signals:
        review = open_review(destination)
        try:
            known = len(review.warnings)
            if signals:
                entry_ids = review.import_signals(source, rate_hz=rate, kinds=options.kinds)
            else:
                entry_ids = [
                    review.import_triggers(
                        source,
                        name=output,
                        channel=signal or None,
                        rate_hz=rate,
                        intervals=intervals,
                        day_first=day_first,
                    )
                ]
            moved = review.save(keep_both=True)
        finally:
            review.close(discard=True)
        warn_of(f"{source.name}: {note}" for note in review.warnings[known:])
        echo(f"Imported into {destination}: {', '.join(moved.get(i, i) for i in entry_ids)}")
    elif source.is_dir():
        _import_folder(source, destination, options)
    else:
        _import_file(source, destination, options)


def _import_file(source: Path, destination: Path, options: "ImportOptions") -> None:
    from beatmark.formats.importing import read_foreign, write_import
    from beatmark.formats.importing.draft import part_of
    from beatmark.formats.importing.earlier import earlier_imports
    from beatmark.formats.importing.importers import importable

    check_new_folder(destination)  # before the minutes that a long file takes
    earlier = earlier_imports(importable(source) or source)
    with progress_bars() as add_bar:
        report = add_bar(source.name)
        draft = read_foreign(source, options, on_progress=part_of(report, 0, 2, 3))
        write_import(draft, destination, on_progress=part_of(report, 2, 1, 3))
    notes = list(draft.notes)
    for folder, is_certain in earlier[:1]:
        notes.append(f"It {'was' if is_certain else 'may have been'} imported before, as {folder}.")
    warn_of(f"{source.name}: {note}" for note in notes)
    echo(f"Imported into {destination}: {', '.join(draft.entries)}")


def _import_folder(folder: Path, study: Path, options: "ImportOptions") -> None:
    from beatmark.formats.importing.folders import files_to_import, import_files

    files, new_count, failed_count = files_to_import(folder), 0, 0
    with progress_bars() as add_bar:
        for each in import_files(files, folder, study, options, add_bar(folder.name)):
            name = each.source.relative_to(folder)
            new_count, failed_count = new_count + each.is_new, failed_count + bool(each.problem)
            warn_of(f"{name}: {note}" for note in each.warnings)
            if each.problem:
                warn(f"Error: {each.problem.replace(each.source.name, str(name), 1)}")
            else:
                echo(f"{name}: {'imported into' if each.is_new else 'imported before, as'} {each.recording}")
    echo(f"Imported {new_count} of {len(files)} files into {study}." + f" Failed: {failed_count}." * bool(failed_count))
    if failed_count:
        raise typer.Exit(1)


def export(
    path: PathArgument,
    destination: Annotated[Path, typer.Argument(metavar="DEST", help=".h5, .edf, .atr, .csv, .html, .png or .svg")],
    entries: Annotated[list[str] | None, typer.Option("--entry", metavar="ID", help="By default, all.")] = None,
    anonymous: Annotated[
        bool, typer.Option("--anonymous", help="Leave out personal data, names and the date.")
    ] = False,
) -> None:
    """Export a recording. The format follows DEST's extension."""
    from beatmark.formats import exporting
    from beatmark.formats.exporting.anonymous import anonymous_opening
    from beatmark.formats.unisens.reading import read_recording

    opened = read_recording(path)
    folder = opened.header_path.parent
    if destination.suffix.lower() in _PICTURES:
        from beatmark.gui.shell import platform

        platform.use_offscreen()
        from beatmark.gui.shell.application import save_snapshot

        if anonymous:
            exporting.check_destination(opened.recording, folder, destination)
            with anonymous_opening(opened.recording, folder) as copy:
                save_snapshot(copy, destination, lanes_only=True)
        notes = opened.warnings if anonymous else save_snapshot(path, destination, lanes_only=True)
        notes = [*notes, *stale_warnings(opened.recording).values()]
    else:
        from beatmark.reporting.recording import saved_recording_report

        notes = exporting.export(
            opened.recording,
            folder,
            destination,
            entry_ids=entries or [],
            anonymous=anonymous,
            report_of=partial(saved_recording_report, folder),
        )
        notes = [w for w in opened.warnings if not any(w in note for note in notes)] + notes
    warn_of(notes)
    echo(str(destination))


def simulate(
    destination: Annotated[Path, typer.Argument(metavar="DEST", help="A new folder.")],
    protocol: Annotated[
        Literal["rest", "manoeuvres", "finger"],
        typer.Option(help="The sensor mat, or with finger a two-colour finger sensor."),
    ] = "rest",
    seed: Annotated[int, typer.Option(metavar="N", min=0, help="The same seed gives the same subject.")] = 0,
    duration: Annotated[float | None, typer.Option(metavar="S", help="By default, the protocol's length.")] = None,
    rate: Annotated[float, typer.Option(metavar="HZ")] = 2000.0,
    ppg_failure: Annotated[bool, typer.Option("--ppg-failure", help="The back PPG gives no signal.")] = False,
    variable_beats: Annotated[
        bool, typer.Option("--variable-beats", help="BCG and radar beats vary as much as real ones.")
    ] = False,
) -> None:
    """Simulate a recording with known truth."""
    from beatmark import simulation

    with usage_errors():
        recording = simulation.simulate(
            protocol=protocol,
            seed=seed,
            duration_s=duration,
            rate_hz=rate,
            ppg_failure=ppg_failure,
            variable_beats=variable_beats,
        )
    write_recording(recording, destination)
    echo(f"Simulated {recording.duration_s:g} s of {protocol} into {destination}")
