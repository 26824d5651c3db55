"""The demo: a simulated manoeuvre recording, with `auto` and the published fusions run on its contactless sensors."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from beatmark.editing.plugin_runs import commit_outcome
from beatmark.editing.session import Session
from beatmark.folders import user_folder
from beatmark.formats.unisens.writing import write_recording
from beatmark.model.entries import Attribute, Entry
from beatmark.model.errors import FormatError
from beatmark.model.naming import numbered_ids
from beatmark.model.provenance import is_replaceable, noted_json
from beatmark.plugin.binding import bind
from beatmark.plugin.catalogue import DETECTOR, load_catalogue
from beatmark.plugin.declaration import Declaration
from beatmark.plugin.running import Run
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
# Each stage needs the results of the one before: output id, plugin, inputs.
_STAGES = [
    [(AUTO_ID, DETECTOR, list(_TRIGGERS)), *((track, "threshold", [signal]) for signal, track in _TRIGGERS.items())],
    [
        ("Fusion_vollmer.csv", "vollmer-fusion", list(_TRIGGERS.values())),
        ("Fusion2.csv", "expectation-fusion", _PAIR),
        ("FusionB2.csv", "indicator-fusion", _PAIR),
    ],
]


def prepare_demo(on_progress: Callable[[float], None] = lambda _: None) -> Path:
    """Return the demo's folder. What is already there, with any edits, is kept."""
    with ThreadPoolExecutor(2) as pool:
        loading = pool.submit(load_catalogue)  # at the first start, this takes as long as simulating
        session = _open_or_simulate()
        try:
            catalogue, done = loading.result(), 1
            for stage in _STAGES:
                recording = session.recording
                runs = {}
                for output, name, inputs in stage:
                    if _is_due(recording.entries.get(output), declared := catalogue.named(name)):
                        binding = bind(recording, declared, inputs)
                        runs[output] = Run.checked(recording, declared, binding, declared.explaining)
                for (output, run), outcome in zip(runs.items(), pool.map(Run.carry_out, runs.values()), strict=True):
                    # The tracks that `auto` makes of each sensor would crowd the lanes.
                    commit_outcome(session, run, replace(outcome, results=outcome.results[:1]), output=output)
                    on_progress((done := done + 1) / (1 + sum(map(len, _STAGES))))
            session.save(keep_both=True)
            return session.folder
        finally:
            pool.shutdown(cancel_futures=True)
            session.close(discard=True)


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
