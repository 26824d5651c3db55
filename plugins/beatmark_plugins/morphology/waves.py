"""Marks on the P, Q, R, S and T waves."""

from typing import Annotated

import numpy as np

from beatmark.plugin import ECG_KINDS, Beats, Channel, Context, Floats, Input, plugin, progress_between, report_note
from beatmark_plugins.common.usable import marked_on
from beatmark_plugins.morphology.beats import CorrectedBeats, TReach, given_or_found
from beatmark_plugins.morphology.delineation import T_REACH, Fiducial, delineate

_LABELS = ["P", "Q", "QS", "R", "S", "R'", "S'", "T"]
_SHOWN = [Fiducial[label.replace("'", "_PRIME")] for label in _LABELS]


@plugin(
    "waves",
    title="ECG waves",
    summary="Marks the P, Q, R, S and T waves in each ECG lead, and merges the leads' marks.",
    margin_s=20,
    method="It marks each wave on the median of neighbouring beats, after Reichensperger (2014) and Pilia et al. "
    "(2021).",
)
def waves(
    leads: Annotated[list[Channel], Input("Leads", kinds=ECG_KINDS, one_entry=True)],
    beats: CorrectedBeats = None,
    context: Context | None = None,
    *,
    t_reach: TReach = T_REACH,
) -> list[Beats]:
    """Return the merged marks, then each lead's if there are several. See `delineation` for the method.

    R is a complex's first upward wave however small, Q a downward wave before it, and S one after it. R' and S' may
    follow, and a complex without an upward wave is QS. Nothing is marked in an artefact.
    The merged marks hold each wave that half of the readable leads have, at the median time.
    """
    share = 0.3 if beats is None else 0.0
    with progress_between(0, share):
        beats = given_or_found(beats, leads)
    found_s = []
    for number, lead in enumerate(leads):
        with progress_between(*(share + (1 - share) * step / len(leads) for step in (number, number + 1))):
            times_s = delineate(lead, beats, t_reach=t_reach).times_s[_SHOWN]
        artefacts = marked_on(context, lead)
        times_s[artefacts.covers(times_s) | artefacts.covers(beats.times_s)] = np.nan
        found_s.append(times_s)
    results = [_as_marks(times_s, lead, "waves") for times_s, lead in zip(found_s, leads, strict=True)]
    if len(leads) > 1:
        results.insert(0, _as_marks(_merged(np.array(found_s)), leads[0], "merged_waves"))
    labels = results[0].labels
    report_note("Of {0} beats, {1} have a P mark and {2} a T mark.", len(beats), labels.count("P"), labels.count("T"))
    return results


def _merged(times_s: Floats) -> Floats:
    """`times_s` is by lead, wave and beat."""
    counts, (qs, r) = np.isfinite(times_s).sum(axis=0), map(_LABELS.index, ("QS", "R"))
    # The lower median is a time that some lead has, not one halfway between two lobes of a wave.
    medians_s = np.take_along_axis(np.sort(times_s, axis=0), np.maximum(counts - 1, 0)[np.newaxis] // 2, axis=0)[0]
    merged_s = np.where(2 * counts >= counts[qs] + counts[r], medians_s, np.nan)
    merged_s[qs, np.isfinite(merged_s[r])] = np.nan
    # The medians come from different leads, so a wave may fall out of its order.
    latest_s = np.fmax(merged_s[qs], merged_s[r])
    merged_s[:qs, :] = np.where(merged_s[:qs] < latest_s, merged_s[:qs], np.nan)
    for row_s in merged_s[r + 1 :]:
        row_s[~(row_s > latest_s)] = np.nan
        latest_s = np.fmax(latest_s, row_s)
    return merged_s


def _as_marks(times_s: Floats, lead: Channel, suffix: str) -> Beats:
    rows, columns = np.nonzero(np.isfinite(times_s))
    order = np.argsort(times_s[rows, columns], kind="stable")
    labels = [_LABELS[row] for row in rows[order].tolist()]
    return Beats(times_s[rows, columns][order], labels, name=f"{lead.name}_{suffix}", channel=lead, holds="markers")
