"""The File menu."""

from functools import partial
from pathlib import Path

from beatmark.formats.files import in_any_case
from beatmark.formats.importing.earlier import earlier_imports
from beatmark.formats.importing.importers import importable, importer_for
from beatmark.formats.importing.search import recording_files
from beatmark.formats.unisens.header import HEADER_NAME, recording_holding, recordings_in
from beatmark.gui.dialogs import exchange, prompts, standard
from beatmark.gui.dialogs.import_dialog import ImportDialog, ask_for_source
from beatmark.gui.dialogs.waiting import wait_for
from beatmark.gui.shell.commands.command import Command, CommandContext, Menu, MenuItems, anything_open
from beatmark.gui.shell.commands.demo import open_demo
from beatmark.gui.state.settings import recent_folders
from beatmark.gui.widgets.translation import tr

_any_time = partial(Command, needs_recording=False)


def open_path(context: CommandContext, path: Path | None) -> None:
    """Open a recording; for any other file, offer the import."""
    if path is None:
        return
    page = context.documents.page
    if path.is_dir() and not in_any_case(path / HEADER_NAME).exists() and _holds_a_study(context, path):
        show_study(context, path)
        return
    if path.is_file() and path.name.casefold() != HEADER_NAME:
        if holder := recording_holding(path):
            path = holder
        elif page is not None and (as_triggers := exchange.is_trigger_list(context.window, path)) is not False:
            if as_triggers:
                page.exchange.import_triggers(path)
            return
        else:
            _import(context, path)
            return
    context.documents.open(path)


def _holds_a_study(context: CommandContext, folder: Path) -> bool:
    return bool(recordings_in(folder) or wait_for(context.window, tr("Opening…"), lambda _: recording_files(folder)))


def _import(context: CommandContext, source: Path | None = None) -> None:
    source = source or ask_for_source(context.window, context.documents.nearby_folder)
    if source is None:
        return
    source = importable(source) or source
    importer_for(source)  # which says what else the file is
    recent, answer = recent_folders(), "again"
    looking = tr("Looking for an earlier import…")
    if earlier := wait_for(
        context.window, looking, lambda task: earlier_imports(source, recent, task.report), cancellable=True
    ):
        found, is_certain = earlier[0]
        text = tr("{0} was imported before. Its recording, with any corrections, is in {1}.", source.name, found)
        if not is_certain:
            text = tr("{0} may have been imported before, as {1}. The samples do not settle it.", source.name, found)
        answers = {"open": tr("Open that recording"), "again": tr("Import again"), "cancel": tr("Cancel")}
        answer = standard.choose(context.window, tr("Imported before"), text, answers, alarm=False)
    if answer == "open":
        context.documents.open(earlier[0].folder)
    elif answer == "again" and (folder := ImportDialog(context.window, source).run()):
        context.documents.open(folder)


def show_study(context: CommandContext, folder: Path) -> None:
    """A folder that holds files but no recordings is offered for import."""
    from beatmark.gui.dialogs.study_import import offer_import

    if not recordings_in(folder) and (
        files := wait_for(context.window, tr("Opening…"), lambda _: recording_files(folder))
    ):
        if not (study := offer_import(context.window, folder, files)):
            return
        folder = study
    context.studies.open(folder)


def _ask_for_study(context: CommandContext) -> None:
    title = tr("Choose a folder of recordings")
    if chosen := standard.ask_folder(context.window, title, context.documents.nearby_folder):
        show_study(context, chosen)


def _simulate_study(context: CommandContext) -> None:
    from beatmark.gui.dialogs.study_simulation import offer_simulation

    if folder := offer_simulation(context.window, Path.home()):
        context.studies.open(folder)


def _close(context: CommandContext) -> None:
    context.studies.close() if context.documents.page is None else context.documents.close()


def _study_commands() -> MenuItems:
    one_step = partial(Command, repeats=False)
    return [
        _any_time("study", tr("Open a study…"), _ask_for_study, icon="study"),
        _any_time("study-simulate", tr("Simulate a study…"), _simulate_study),
        one_step(
            "study-finish",
            tr("Finished: save and open the next"),
            lambda c: c.studies.finish_and_go_on(c.bench),
            "Ctrl+Return Ctrl+Enter",
        ),
        one_step(
            "open-next",
            tr("Open the next unfinished recording"),
            lambda c: c.studies.open_next(),
            "Ctrl+PgDown",
            needs_recording=False,
            available=anything_open,
        ),
        Command("study-back", tr("Back to the study"), _close, "Ctrl+B", "back", available=lambda c: c.studies.page),
    ]


def _print(context: CommandContext) -> None:
    from beatmark.gui.dialogs.print_dialog import PrintDialog

    b = context.bench
    PrintDialog(context.window, b.document, b.viewport, b.setup, b.selection, b.paging, b.status).run()


def file_menu() -> MenuItems:
    return [
        _any_time("open", tr("Open…"), lambda c: open_path(c, c.documents.ask_to_open()), "Ctrl+O", "open"),
        Menu("recent", tr("Open recent"), []),
        None,
        *_study_commands(),
        None,
        _any_time("import", tr("Import…"), _import, "Ctrl+Shift+O", "import"),
        Command("import-triggers", tr("Import triggers or phases…"), lambda c: c.page.exchange.import_triggers()),
        Command("import-signals", tr("Add another device's signals…"), lambda c: c.page.exchange.import_signals()),
        _any_time("demo", tr("Try the demo"), open_demo, icon="demo"),
        None,
        Command("save", tr("Save"), lambda c: c.documents.save(), "Ctrl+S", "save"),
        Command("save-copy", tr("Save a copy…"), lambda c: c.documents.save_copy(), "Ctrl+Shift+S"),
        Command(
            "put-back",
            tr("Put dropped entries back"),
            lambda c: c.documents.put_back(),
            enabled=lambda bench: bench.document.dropped.entry_ids,
        ),
        Command("export", tr("Export…"), lambda c: c.page.exchange.export(), "Ctrl+E"),
        Command(
            "export-view", tr("Export the view as a picture…"), lambda c: c.page.exchange.export_view(c.page.canvas)
        ),
        Command(
            "export-view-anonymous",
            tr("Export the view without personal data…"),
            lambda c: c.page.exchange.export_view(c.page.canvas, anonymous=True),
        ),
        Command("print", tr("Print or save as PDF…"), _print, "Ctrl+P"),
        None,
        Command("reviewer", tr("Reviewer's name…"), lambda c: prompts.reviewer_name(c.window, c.bench.document)),
        _any_time("close", tr("Close"), _close, "Ctrl+W", available=anything_open, repeats=False),
        _any_time("quit", tr("Quit"), lambda c: c.window.close(), "Ctrl+Q"),
    ]
