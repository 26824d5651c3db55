"""Comparing the chosen tracks with a reference in each of a study's recordings."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from beatmark.model.errors import BeatmarkError
from beatmark.model.messages import Message
from beatmark.scoring.comparison import ScoringRules
from beatmark.study import ReportData
from beatmark.study.status import RecordingSummary, Summaries, track_counts


def comparable_ids(summaries: Sequence[RecordingSummary], reference_id: str) -> list[str]:
    roles = {each.tracks[reference_id].role for each in summaries if reference_id in each.tracks}
    alike = {track_id for each in summaries for track_id, track in each.tracks.items() if track.role in roles}
    return [track_id for track_id in track_counts(summaries) if track_id in alike - {reference_id}]


def usual_test_ids(summaries: Sequence[RecordingSummary], reference_id: str) -> list[str]:
    """Leave out the by-products that only some recordings have, as when their channels differ."""
    counts = track_counts(summaries)
    main_ids = {track_id for each in summaries for track_id, track in each.tracks.items() if not track.by_product}
    return [i for i in comparable_ids(summaries, reference_id) if i in main_ids or counts[i] == len(summaries)]


def needs_two_passes(summaries: Sequence[RecordingSummary], test_ids: Sequence[str]) -> bool:
    """Standard matching would miss the beats of a sensor that sees them late."""
    delays = ([each.tracks[i].delayed for each in summaries if i in each.tracks] for i in test_ids)
    return any(2 * sum(delayed) > len(delayed) for delayed in delays)


def compare_study(
    summaries: Summaries,
    reference_id: str,
    test_ids: Sequence[str],
    rules: ScoringRules,
    on_progress: Callable[[float], None],
) -> tuple[Mapping[Path, ReportData], list[str]]:
    """Return what could be evaluated, and what was left out or is doubtful. Blind readings stay blind."""
    evaluated, problems = {}, list[str]()
    for number, (path, summary) in enumerate(summaries.items()):
        on_progress(number / len(summaries))
        held = summary.tracks if isinstance(summary, RecordingSummary) else {}
        present, lacking = [i for i in test_ids if i in held], [i for i in test_ids if i not in held]
        try:
            # With none of them present, asking for all gives the error that says so.
            evaluated[path] = ReportData.read(path, reference_id, present or test_ids, rules, keep_blind=True)
        except BeatmarkError as error:
            problems.append(Message("{0} was left out: {1}", path.name, error))
            continue
        problems += [Message("{0}: {1}", path.name, warning) for warning in evaluated[path].warnings]
        problems += [Message("{0} has no track {1}.", path.name, ", ".join(lacking))] * bool(lacking)
    if not evaluated:
        raise BeatmarkError(problems[0])
    return evaluated, problems
