"""Making results again from the inputs and parameters that they record."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from beatmark.editing.plugin_runs import Finished, commit_outcome, tables_to_pool
from beatmark.editing.session import Session
from beatmark.model.entries import ATTENDANT_CLASSES, Attribute, Entry
from beatmark.model.errors import BeatmarkError, CancelledError, EditError
from beatmark.model.messages import Message
from beatmark.model.provenance import inputs_of, is_replaceable, noted_json, pooled_inputs, range_of
from beatmark.model.recording import Recording
from beatmark.model.staleness import input_ids, stale_results
from beatmark.plugin.binding import bind, bind_by_name
from beatmark.plugin.catalogue import Catalogue
from beatmark.plugin.running import Run


@dataclass
class Update:
    entry_ids: list[str] = field(default_factory=list)  # the results that were made again
    notes: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    runs: list[Finished] = field(default_factory=list)


def repeated_run(recording: Recording, folder: Path, result: Entry, catalogue: Catalogue) -> Run:
    """The other recordings whose tables were pooled are looked for beside `folder`."""
    declared, names = catalogue.named(result.attributes.get(Attribute.PLUGIN, "")), inputs_of(result)
    range_s, others = range_of(result), pooled_inputs(recording, result)
    names = [name for name in (names[:-1] if range_s else names) if name not in others]
    slots = result.attributes.get(Attribute.SLOTS, "").split()
    if len(slots) == len(names) and {slot.name for slot in declared.inputs}.issuperset(slots):
        binding = bind_by_name(recording, declared, list(zip(slots, names, strict=True)))
    else:
        binding = bind(recording, declared, names)
    run = Run.checked(recording, declared, binding, noted_json(result, Attribute.PARAMETERS, dict), range_s)
    for other, _, table in (name.partition("/") for name in others):
        tables, warnings = tables_to_pool(folder.parent / other, declared, [f"{table}.csv"])
        run = replace(run, pooled=[*run.pooled, *tables], warnings=[*run.warnings, *warnings])
    return run


def update_results(
    session: Session,
    catalogue: Catalogue,
    *,
    pooled: bool | None = None,
    shown: Callable[[Recording], Recording] = lambda whole: whole,
    on_progress: Callable[[float], None] = lambda _: None,
    cancel: threading.Event | None = None,
) -> Update:
    """Make each stale result again, after its inputs. One that fails does not stop the others.

    Nothing tells whether another recording has changed, so a result that pools a study is always made again.
    `pooled` limits the work to such results, or to the others. `shown` limits it to a part of the recording.
    """
    update, tried = Update(), set[str]()
    while waiting := {entry.id: entry for entry in _due(shown(session.recording), pooled) if entry.id not in tried}:
        on_progress(len(tried) / (len(tried) + len(waiting)))
        # Only in a circle of results does each wait for another.
        entry = min(waiting.values(), key=lambda each: any(i in waiting and i != each.id for i in input_ids(each)))
        tried.add(entry.id)
        stale = stale_results(session.recording).get(entry.id)
        if stale is not None and stale.inherited and not pooled_inputs(session.recording, entry):
            continue  # it would come out the same
        try:
            if not is_replaceable(entry):
                raise EditError("It has manual edits. Run its plugin anew, or finish its review to keep it as it is.")
            run = repeated_run(shown(session.recording), session.folder, entry, catalogue)
            finished = commit_outcome(session, run, run.carry_out(cancel=cancel), replacing=entry)
        except CancelledError:
            raise
        except BeatmarkError as error:
            update.failures.append(Message("{0} was not made again. {1}", entry.id, error))
            continue
        tried.update(finished.entry_ids)
        update.runs.append(finished)
        update.entry_ids += finished.entry_ids
        update.notes += [Message("{0}: {1}", finished.entry_ids[0], note) for note in finished.notes]
        if session.recording.entries.get(entry.id) is entry:
            update.failures.append(Message("{0} no longer makes {1}. Delete it.", run.declared.name, entry.id))
    return update


def update_and_save(path: Path, catalogue: Catalogue, *, pooled: bool, cancel: threading.Event) -> Update:
    """Update a recording that is not open."""
    session = Session(path)
    try:
        update = update_results(session, catalogue, pooled=pooled, cancel=cancel)
        session.save()
        return update
    finally:
        session.close(discard=True)  # a result that could not be saved can be made again


def _due(recording: Recording, pooled: bool | None) -> list[Entry]:
    stale = stale_results(recording)
    pooling = {entry: bool(pooled_inputs(recording, entry)) for entry in recording.entries.values()}
    due = (entry for entry, pools in pooling.items() if (pools or entry.id in stale) and pooled in (None, pools))
    return [entry for entry in due if entry.content_class not in ATTENDANT_CLASSES]
