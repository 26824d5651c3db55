"""The demo: a simulated manoeuvre recording, with `auto` and the published fusions run on its contactless sensors."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from beatmark.editing.plugin_runs import commit_outcome
from beatmark.editing.session import Session
from beatmark.folders import user_folder
from beatmark.formats.unisens.writing import write_recording
from beatmark.model.entries import Attribute, Entry
from beatmark.model.errors import FormatError
from beatmark.model.naming import numbered_ids
from beatmark.model.provenance import is_replaceable, noted_json
from beatmark.model.recording import Recording
from beatmark.plugin.binding import bind
from beatmark.plugin.catalogue import DETECTOR, Catalogue, load_catalogue
from beatmark.plugin.declaration import Declaration
from beatmark.plugin.running import Outcome, Run
from beatmark.scoring.comparison import ScoringRules

REFERENCE_ID = "EKG_Trig_A.csv"
RULES = ScoringRules("two-pass", start_s=10.0)  # expectation fusion spends the first 10 s learning
ARMS_RAISED_S, SPAN_S = 287.0, 12.0  # where the window opens
AUTO_ID = "auto_contactless.csv"
FUSION_IDS = (AUTO_ID, "Fusion_vollmer.csv", "Fusion2.csv", "FusionB2.csv")
_SEED = 4
# The contactless sensors, and the study's name for what its detector finds in each.
_TRIGGERS = {
    "kEKG.bin": "kEKG_Trig_A.csv",
    "PPGRueck.bin": "PPGRueck_Trig_A.csv",
    "BKG.bin": "BKG_Trig_A.csv",
    "PKG.bin": "PKG_Trig_A.csv",
    "RadarA.bin": "Radar_Trig_A.csv",
}
SHOWN_SIGNALS = ("EKG.bin", *_TRIGGERS)
_PAIR = ["kEKG_Trig_A.csv", "PPGRueck_Trig_A.csv"]
# Each stage needs the results of the one before. It has a list for each worker: output id, plugin, inputs.
_Task = tuple[str, str, list[str]]
_STAGES: list[list[list[_Task]]] = [
    [[(AUTO_ID, DETECTOR, list(_TRIGGERS))], [(track, "threshold", [signal]) for signal, track in _TRIGGERS.items()]],
    [
        [("Fusion_vollmer.csv", "vollmer-fusion", list(_TRIGGERS.values()))],
        [("Fusion2.csv", "expectation-fusion", _PAIR), ("FusionB2.csv", "indicator-fusion", _PAIR)],
    ],
]


def prepare_demo(on_progress: Callable[[float], None] = lambda _: None) -> Path:
    """Return the demo's folder. What is already there, with any edits, is kept."""
    with ThreadPoolExecutor(2) as pool:
        loading = pool.submit(load_catalogue)  # at the first start, this takes half as long as simulating
        session = _open_or_simulate()
        try:
            catalogue, done, count = loading.result(), 1, 1 + sum(map(len, _STAGES))
            for stage in _STAGES:
                on_progress(done / count)
                groups = [runs for tasks in stage if (runs := _due_runs(session.recording, catalogue, tasks))]
                for runs, outcomes in zip(groups, pool.map(_carry_out, groups), strict=True):
                    for (output, run), outcome in zip(runs.items(), outcomes, strict=True):
                        # The tracks that `auto` makes of each sensor would crowd the lanes.
                        commit_outcome(session, run, Outcome(outcome.results[:1]), output=output)
                    on_progress((done := done + 1) / count)
            session.save(keep_both=True)
            return session.folder
        finally:
            session.close(discard=True)


def _due_runs(recording: Recording, catalogue: Catalogue, tasks: list[_Task]) -> dict[str, Run]:
    return {
        output: Run.checked(recording, declared, bind(recording, declared, inputs), declared.explaining)
        for output, name, inputs in tasks
        if _is_due(recording.entries.get(output), declared := catalogue.named(name))
    }


def _carry_out(runs: dict[str, Run]) -> list[Outcome]:
    first, *others = runs.values()
    return first.carry_out_with(others)


def _is_due(result: Entry | None, declared: Declaration) -> bool:
    """An earlier release's fusions lack their reasons."""
    if result is None:
        return True
    asked = noted_json(result, Attribute.PARAMETERS, dict)
    return is_replaceable(result) and not declared.explaining.keys() <= asked.keys()


def _open_or_simulate() -> Session:
    """A demo that its user has changed beyond use is left alone, and a new one made beside it."""
    for name in numbered_ids("simulated-manoeuvres"):
        folder = user_folder("demo") / name
        if not folder.exists():
            from beatmark.simulation import simulate

            write_recording(simulate(protocol="manoeuvres", seed=_SEED), folder)
            return Session(folder)
        try:
            session = Session(folder)
        except FormatError:
            continue
        if REFERENCE_ID in session.recording.entries and not session.warnings:
            return session
    raise AssertionError("numbered names never end")
