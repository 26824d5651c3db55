"""The methods, from what the recordings note of how each result was made."""

import json
import math
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from importlib.metadata import version

from beatmark.formats.report import NEW_PARAGRAPH
from beatmark.model.blindness import KEPT
from beatmark.plugin.catalogue import Catalogue
from beatmark.plugin.declaration import Declaration, Purpose, Setting
from beatmark.reporting.account import PluginRun, RecordingAccount
from beatmark.reporting.front_matter import (
    Reviews,
    corrections_text,
    kind_text,
    recordings_with_it,
    reviews_by_track,
    seen_share,
    signals_text,
)
from beatmark.reporting.wording import counted, duration_text, listed, percent_text
from beatmark.scoring.comparison import (
    BREATH_WINDOW_S,
    FIRST_PASS_WINDOW_S,
    SECOND_PASS_WINDOW_S,
    STEADY,
    STEADY_RANGE_S,
    ScoringRules,
    reaches_beyond_first_pass,
)
from beatmark.scoring.matching import STANDARD_WINDOW_S

_MOST_USES_NAMED = 5
_VARIED = "varied"
_NOUNS = {Purpose.DETECT: "detector", Purpose.FUSE: "fusion", Purpose.ANALYSE: "analysis"}
_ORIGINS = {
    "imported": "were imported",
    "recording": "came with the recorded data",
    "own": "were placed by hand or copied from another track",
}


def methods_of(
    accounts: Sequence[RecordingAccount], main_ids: Collection[str], catalogue: Catalogue, own: Sequence[str] = ()
) -> list[str]:
    """Tell of the data, of what made the tracks, of their review, of the report's `own` work, and of the analyses."""
    groups: dict[tuple[str, str, str], list[tuple[int, PluginRun]]] = {}
    for number, account in enumerate(accounts):
        for run in account.runs:
            key = run.plugin, run.version, json.dumps([run.parameters, run.swept], sort_keys=True)
            groups.setdefault(key, []).append((number, run))
    making, analysing = list[str](), list[str]()
    for (name, *_), runs in groups.items():
        declared, used_in = catalogue.plugins.get(name), len({number for number, _ in runs})
        where = f" in {used_in} of the recordings" * (
            used_in < len(accounts) and not (declared and declared.pools_recordings)
        )
        texts = run_methods([run for _, run in runs], declared, where)
        (analysing if declared and declared.purpose is Purpose.ANALYSE else making).extend(texts)
    by_track = reviews_by_track(accounts, main_ids)
    plain = [
        n for n, each in list(by_track.items())[1:] if not any(r.begun or r.changed or r.suggested for _, r in each)
    ]
    reviews = [_review_methods(name, each, len(accounts)) for name, each in by_track.items() if name not in plain]
    reviews += [f"Nobody reviewed {listed(plain)} in Beatmark."] * bool(plain)
    stale = ["Some of these results are out of date: their inputs changed after they were made."]
    paragraphs = [_data_methods(accounts), *making], reviews, own, [*analysing, *stale * any(a.stale for a in accounts)]
    return [text for paragraph in paragraphs for text in (NEW_PARAGRAPH, *paragraph)]


def run_methods(runs: Sequence[PluginRun], declared: Declaration | None, where: str = "") -> list[str]:
    """Tell of runs of one plugin with the same parameters. Another version's defaults and method may have differed."""
    first = runs[0]
    known = declared if declared is not None and declared.version == first.version else None
    alike: dict[object, list[PluginRun]] = {}
    for run in runs:  # those that gave a track of one name are one use, in different recordings
        alike.setdefault((run.tracks[:1] or run.inputs, bool(run.tracks), run.span), []).append(run)
    uses = list(dict.fromkeys(map(_use_text, alike.values())))
    if len(uses) > _MOST_USES_NAMED:
        uses = [f"inputs that differ from run to run, among them {listed(name for run in runs for name in run.inputs)}"]
    named = f"{_NOUNS[declared.purpose] if declared else 'plugin'} '{first.plugin}'"
    named += f" (version {first.version})" * bool(first.version)
    values = {**first.parameters, **({first.swept: _VARIED} if first.swept else {})}
    text = f"The {named} was run{where}{_parameters_text(values, known)} on {'; and on '.join(uses)}."
    with suppress(KeyError, IndexError, ValueError, TypeError, AttributeError):  # a stored value may be missing or odd
        return [text, known.method.format_map(values)] if known and known.method else [text]
    return [text]


def scoring_methods(
    rules: ScoringRules, reference: str, *, breaths: bool = False, of_subsets: bool = False
) -> list[str]:
    scale_ms = 1000 * (BREATH_WINDOW_S / STANDARD_WINDOW_S if breaths else 1)
    standard, first, second = (
        f"±{scale_ms * s:.0f} ms" for s in (STANDARD_WINDOW_S, FIRST_PASS_WINDOW_S, SECOND_PASS_WINDOW_S)
    )
    triggers = "The triggers of each subset" if of_subsets else "Triggers"
    texts = [
        f"{triggers} were paired one to one with the {'breaths' if breaths else 'beats'} of the reference {reference}"
    ]
    if rules.method == "two-pass":
        chosen = f", taken from the offsets in the range '{rules.offsets}'" * (rules.offsets not in ("auto", STEADY))
        texts[0] += (
            f" in two passes (Hetzel 2013): first within {first}, and then within {second} of their mean delay{chosen}."
        )
        if not breaths and reaches_beyond_first_pass(rules.offsets):
            limit = (
                f"up to {1000 * STEADY_RANGE_S[1]:.0f} ms"
                if rules.offsets == STEADY
                else "in that range, if beyond 300 ms,"
            )
            texts.append(
                f"Unlike in that work, the commonest delay {limit} took the mean's place where it paired clearly more."
            )
    else:
        after = "" if breaths else " (after ANSI/AAMI EC57), outside any marked ventricular flutter"
        texts[0] += f" within {standard}{after}."
    start = f"from {rules.scored_from_s:g} s" if rules.scored_from_s else "from the start"
    end = f"to {rules.end_s:g} s" if math.isfinite(rules.end_s) else "to the end"
    artefacts = "left out" if rules.skip_artefacts else "included"
    return [
        *texts,
        f"Scoring ran {start} {end}, with marked artefacts {artefacts}.",
        "Sensitivity (Se) is TP / (TP + FN), and positive predictivity (+P) is TP / (TP + FP). The offset is the mean "
        "time from the reference to the paired trigger.",
    ]


def _data_methods(accounts: Sequence[RecordingAccount]) -> str:
    simulated, several = sum(account.simulated for account in accounts), len(accounts) > 1
    kind = "simulated " * (simulated == len(accounts))
    duration = duration_text(sum(account.duration_s for account in accounts))
    if several:
        subjects = counted(len({account.subject for account in accounts}), f"{kind}subject")
        partly = f", {simulated} of them simulated," * (0 < simulated < len(accounts))
        data = f"{len(accounts)} {kind}recordings{partly} from {subjects} ({duration} in all)"
    else:
        data = f"one {kind}recording of {duration}"
    signals = signals_text(accounts)
    return (
        f"Beatmark {version('beatmark')} was used to evaluate {data}."
        + f" The recorded signals were {signals}." * bool(signals)
    )


def _use_text(runs: Sequence[PluginRun]) -> str:
    inputs = listed(runs[0].inputs, 16) or "the recording"
    if len({frozenset(run.inputs) for run in runs}) > 1:
        if all(run.kinds for run in runs):
            kinds = listed(kind_text(kind) for run in runs for kind in run.kinds)
            inputs = f"{kinds} (the channels differed between the recordings)"
        else:
            inputs = f"inputs that differed between the recordings ({listed(n for run in runs for n in run.inputs)})"
    names = dict.fromkeys(name for run in runs for name in run.tracks)
    tracks = f", giving the track{'s' * (len(names) > 1)} {listed(names)}" * bool(names)
    return f"{inputs} {runs[0].span}".strip() + tracks


def _parameters_text(values: Mapping[str, object], declared: Declaration | None) -> str:
    settings = {} if declared is None else {setting.name: setting for setting in declared.settings}
    differing = [
        _setting_text(settings.get(name), name, value)
        for name, value in values.items()
        if name not in settings or value != settings[name].default
    ]
    if not differing:
        return " with its default parameters" * bool(values)
    return f" with {listed(differing, len(differing))}" + " (otherwise defaults)" * (len(differing) < len(values))


def _setting_text(setting: Setting | None, name: str, value: object) -> str:
    label, unit = (setting.label, setting.unit) if setting else (name, "")
    if value is _VARIED:
        return f"'{label}' varied"
    if value is None or isinstance(value, bool):
        return f"'{label}' {'automatic' if value is None else 'on' if value else 'off'}"
    return f"'{label}' at {value:g} {unit}".strip() if isinstance(value, int | float) else f"'{label}' set to '{value}'"


def _review_methods(name: str, reviews: Reviews, total: int) -> str:
    """A review counts as done only where someone marked it as finished."""
    first, count = reviews[0][1], len(reviews)
    subject = f"The {first.holds} of {name}"
    origins = {review.origin for _, review in reviews}
    texts = [f"{subject} {_ORIGINS[first.origin]}."] if len(origins) == 1 and first.origin in _ORIGINS else []
    subject, finished = "They" if texts else subject, sum(review.finished for _, review in reviews)
    if not any(review.begun for _, review in reviews):
        changes = corrections_text(reviews)
        if texts and first.origin != "own" and not changes:  # whoever supplied them may well have reviewed them
            texts.append("They were used as supplied.")
        else:
            texts.append(f"{subject} were not reviewed in Beatmark{f', but hold {changes}' * bool(changes)}.")
    else:
        those = "every recording" if finished == total else recordings_with_it(count, total)
        where = those if finished == count else f"{finished} of {those}"
        extent = f"was marked as finished{f' in {where}' * (total > 1)}" if finished else "was not finished"
        texts.append(f"A manual review of {'them' if texts else f'the {first.holds} of {name}'} {extent}.")
        corrections = corrections_text(reviews)
        outcome = f"with {corrections}" if corrections else "with no corrections"
        texts.append(
            f"In that review {percent_text(seen_share(reviews))} of the recorded time was looked at, {outcome}."
        )
    if blind := sum(review.blindness == KEPT for _, review in reviews):
        texts.append(f"It was blind to the other readings{f' in {blind} of them' * (blind < count)}.")
    if suggested := sum(review.suggested for _, review in reviews):
        texts.append(f"Of their labels, {suggested:,} were suggested by a program and not confirmed.")
    return " ".join(texts)
