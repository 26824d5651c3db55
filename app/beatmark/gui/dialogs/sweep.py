"""Asking for the values of a plugin's parameter, and plotting the score of each."""

import itertools
from pathlib import Path

from PySide6.QtWidgets import QLineEdit, QWidget

from beatmark.editing.blind_reading import as_seen_blind
from beatmark.formats.unisens.header import recordings_in
from beatmark.formats.unisens.reading import read_recording
from beatmark.gui.dialogs import standard
from beatmark.gui.dialogs.tables_window import TablesWindow
from beatmark.gui.dialogs.waiting import wait_for
from beatmark.gui.state import Document
from beatmark.gui.state.comparisons import ComparisonChoice
from beatmark.gui.state.tasks import Task
from beatmark.gui.widgets.controls import choice_box
from beatmark.gui.widgets.translation import tr
from beatmark.model.errors import BeatmarkError
from beatmark.plugin.binding import source_reference
from beatmark.plugin.running import Run
from beatmark.reporting.account import saved_history
from beatmark.scoring.matching import Matching
from beatmark.study import each_of
from beatmark.sweep import Sweep, setting_label, swept_values

_RUNS_AT_ONCE = 2


def sweep(parent: QWidget, document: Document, choice: ComparisonChoice, run: Run) -> None:
    declared, recording = run.declared, document.recording
    tracks = [(track.stem, track.id) for track in recording.tracks if track.role.holds_triggers]
    if not declared.tunable or not tracks:
        raise BeatmarkError(tr("A sweep needs a plugin with parameters, and a track to serve as the reference."))
    likely, study = document.scene.likely_reference(), recordings_in(document.folder.parent)
    name = choice_box("", [(tr(setting_label(setting)), setting.name) for setting in declared.tunable])
    values = QLineEdit(placeholderText=tr("10 20 50, or from:to:count"))
    reference = choice_box("", tracks, choice.reference_id or (likely and likely.id))
    scopes = [(tr("This recording"), False), (tr("All {0} in its folder, as saved", len(study)), True)]
    scope = choice_box("", scopes if len(study) > 1 else scopes[:1])
    fields: standard.Fields = [(tr("Values"), values), (tr("Parameter"), name)]
    fields += [(tr("Reference"), reference), (tr("Recordings"), scope)]
    hint = tr("Matching is as set in the Compare panel. Nothing is saved.")
    if not standard.ask(parent, tr("Sweep a parameter"), fields, hint=hint):
        return
    references = [source_reference(source) for source in run.sources]
    swept = swept_values(declared, name.currentData(), values.text())
    fixed = {setting.name: run.values[setting.name] for setting in declared.tunable}
    plan = Sweep(declared, references, fixed, name.currentData(), swept, reference.currentData(), choice.rules)
    paths, problems = study if scope.currentData() else [document.folder], []
    own_history = document.history()

    def work(task: Task) -> list[list[Matching]]:
        done, found = itertools.count(1), []

        def advance() -> None:
            task.report(next(done) / (len(paths) * len(swept)))

        def score(path: Path) -> list[Matching]:
            scored = recording if len(paths) == 1 else as_seen_blind(read_recording(path).recording)
            history = own_history if len(paths) == 1 else saved_history(path)
            return plan.matchings(scored, jobs=_RUNS_AT_ONCE, cancel=task.cancel, on_run=advance, history=history)

        for path, result in each_of(paths, score):
            problems.append(f"{path.name}: {result}") if isinstance(result, BeatmarkError) else found.append(result)
        return found

    if not (matchings := wait_for(parent, tr("Sweeping…"), work, cancellable=True)):
        raise BeatmarkError(problems[0])
    window = TablesWindow(parent, plan.title, document.folder)
    facts = plan.facts([path.name for path in paths], problems)
    window.show_tables([plan.table(matchings)], facts, lambda: plan.report(matchings, problems))
    window.show()
