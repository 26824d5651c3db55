"""Running a fusion again, for an explanation that is missing or out of date."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from beatmark.editing.updating import repeated_run
from beatmark.gui.dialogs.waiting import wait_for_run
from beatmark.gui.state.workbench import Workbench
from beatmark.gui.widgets.translation import tr
from beatmark.model.tracks import Track
from beatmark.plugin.catalogue import Catalogue


def explain_again(parent: QWidget, bench: Workbench, catalogue: Catalogue, track: Track) -> None:
    """A track that holds a person's work stays, and the new result comes beside it."""
    run = repeated_run(bench.document.recording, bench.document.folder, track, catalogue)
    run = replace(run, values=run.values | run.declared.explaining)
    finished = wait_for_run(parent, bench.document, run, replacing=track)
    made_id, compared = finished.entry_ids[0], bench.comparisons.choice.test_ids
    if track.id in compared and made_id not in compared:
        bench.comparisons.choose(test_ids=(*compared, made_id))
    bench.why.choose(made_id)
    bench.status.post_notices(finished.notes)
    if made_id == track.id:
        bench.status.post(tr("Updated {0}.", made_id))
    else:
        bench.status.post(tr("{0} holds manual work, and stays as it is. The new run is {1}.", track.id, made_id))
