"""The head of a report: what was recorded and when, who reviewed it, and how far."""

from collections.abc import Collection, Sequence

from beatmark.formats.spreadsheet import Cell
from beatmark.model.annotations import Table
from beatmark.model.sensors import SensorKind
from beatmark.reporting.account import RecordingAccount
from beatmark.reporting.track_review import Corrections, TrackReview
from beatmark.reporting.wording import counted, duration_text, listed, percent_text, sentence

_MOST_CAUTIONS = 6
_NOT_REVIEWED = "not reviewed in Beatmark"
Reviews = Sequence[tuple[RecordingAccount, TrackReview]]  # of one track, in each recording that has it


def reviews_by_track(accounts: Sequence[RecordingAccount], main_ids: Collection[str]) -> dict[str, Reviews]:
    """Return the reviews of the main tracks, and then those of any other that someone has worked on."""
    found: dict[str, list[tuple[RecordingAccount, TrackReview]]] = {}
    for account in accounts:
        for track_id, review in account.reviews.items():
            found.setdefault(track_id.casefold(), []).append((account, review))
    main = [key for track_id in main_ids if (key := track_id.casefold()) in found]
    worked_on = [key for key, each in found.items() if any(r.begun or r.changed for _, r in each)]
    return {found[key][0][1].name: found[key] for key in (*main, *worked_on)}


def front_matter(accounts: Sequence[RecordingAccount], main_ids: Collection[str]) -> dict[str, str]:
    """`main_ids` are the tracks whose state of review is always told, such as the reference."""
    by_track, first = reviews_by_track(accounts, main_ids), accounts[0]
    reviews = [review for each in by_track.values() for _, review in each]
    reviewers, last_day = (
        listed(name for r in reviews for name in r.reviewers),
        max((r.last_day for r in reviews), default=""),
    )
    nobody = "not recorded" if any(review.begun for review in reviews) else "none"
    duration = duration_text(sum(account.duration_s for account in accounts))
    if len(accounts) == 1:
        facts = {"Recording": "anonymous" if first.anonymous else first.name}
        facts["Subject"] = first.subject * (first.subject != first.name)
    else:
        subjects = len({account.subject for account in accounts})
        facts, duration = {"Recordings": str(len(accounts)), "Subjects": str(subjects)}, f"{duration} in all"
    facts |= {"Date": _dates(accounts), "Duration": duration, "Signals": signals_text(accounts)}
    facts["Reviewer"] = (reviewers or nobody) + f", last on {last_day}" * bool(last_day)
    states = {name: _state(each, len(accounts)) for name, each in by_track.items()}
    untouched = [name for name, state in list(states.items())[1:] if state == sentence(_NOT_REVIEWED)]
    facts |= {f"Review of {name}": state for name, state in states.items() if name not in untouched}
    return facts | {"Other tracks used": sentence(f"{_NOT_REVIEWED}: {listed(untouched)}") * bool(untouched)}


def cautions_of(accounts: Sequence[RecordingAccount]) -> list[str]:
    simulated, several = sum(account.simulated for account in accounts), len(accounts) > 1
    if not simulated:
        cautions = []
    elif simulated < len(accounts):
        cautions = [f"Simulated data: {simulated} of the {len(accounts)} recordings."]
    else:
        cautions = ["Simulated data: these figures come from a simulation, and not from a person."]
    if several:
        stale = listed(account.name for account in accounts if account.stale)
        suggested = listed(account.name for account in accounts if account.suggestions)
        suggested = "every recording" if all(account.suggestions for account in accounts) else suggested
        cautions += [f"Some results are out of date, because their inputs have changed, in {stale}."] * bool(stale)
        return cautions + [f"Some labels are only suggested, and unconfirmed, in {suggested}."] * bool(suggested)
    return [*cautions, *at_most(accounts[0].stale), *at_most(accounts[0].suggestions)]


def at_most(cautions: Sequence[str]) -> list[str]:
    more = len(cautions) - _MOST_CAUTIONS
    return [*cautions[:_MOST_CAUTIONS], f"And {more} more of this kind."] if more > 1 else list(cautions)


def kind_text(caption: str) -> str:
    """Name a kind of sensor within a sentence."""
    if caption == SensorKind.OTHER.caption:
        return "unclassified channels"
    return caption if caption[1:].isupper() else caption[0].lower() + caption[1:]


def signals_text(accounts: Sequence[RecordingAccount]) -> str:
    """Name each kind of sensor, and for one recording also its channels."""
    signals = [signal for account in accounts for signal in account.signals]
    names = {kind: [name for name, own, _ in signals if own == kind and name != kind] for _, kind, _ in signals}
    kinds = [
        kind_text(kind) + f" ({listed(own, 4)})" * (len(accounts) == 1 and bool(own))
        for kind, own in sorted(names.items(), key=lambda each: each[0] == SensorKind.OTHER.caption)
    ]
    rates = sorted({rate_hz for *_, rate_hz in signals})
    sampled = " to ".join(dict.fromkeys(f"{rate_hz:g}" for rate_hz in (*rates[:1], *rates[-1:])))
    return f"{listed(kinds, len(kinds))}, at {sampled} Hz" if signals else ""


def recordings_with_it(count: int, total: int) -> str:
    return f"{count} recordings" if count == total else f"the {counted(count, 'recording')} with this track"


def seen_share(reviews: Reviews) -> float:
    total_s = sum(account.duration_s for account, _ in reviews)
    return sum(account.duration_s * review.seen_share for account, review in reviews) / total_s if total_s else 0.0


def corrections_text(reviews: Reviews) -> str:
    """Return such as "3 beats added, 1 removed and 2 labels set or confirmed"; nothing where there are none."""
    known = [review.corrections for _, review in reviews if review.corrections is not None]
    total, noun = Corrections(*map(sum, zip(*known, strict=True))), reviews[0][1].holds.removesuffix("s")
    done = [(n, verb) for n, verb in zip(total, ("added", "removed", "moved"), strict=False) if n]
    parts = [f"{f'{n:,}' if place else counted(n, noun)} {verb}" for place, (n, verb) in enumerate(done)]
    parts += [f"{counted(total.labelled, 'label')} set or confirmed"] * bool(total.labelled)
    if earlier := sum(_placed_earlier(review) for _, review in reviews):
        parts.append(f"{counted(earlier, noun)} placed by hand before the history begins")
    if len(known) < len(reviews):
        parts.append("changes that the history does not account for")
    return listed(parts)


def reviews_table(accounts: Sequence[RecordingAccount], main_ids: Collection[str]) -> Table:
    """A study's recordings, with a row for each track that was, or should have been, reviewed."""
    rows: list[list[Cell]] = []
    for name, reviews in reviews_by_track(accounts, main_ids).items():
        for account, review in reviews:
            about: list[Cell] = [account.name, f"{account.start:%Y-%m-%d}" if account.start else None, name]
            state = "finished" if review.finished else "begun" if review.begun else "none"
            corrections = None if review.corrections is None else sum(review.corrections[:3])
            rows.append([*about, listed(review.reviewers) or None, state, percent_text(review.seen_share), corrections])
    headings = ["Recording", "Date", "Track", "Reviewer", "Review", "Looked at", "Corrections"]
    caption = "Corrections are the triggers that were added, removed or moved."
    return Table(headings, rows, name="Recordings and their review", caption=caption)


def _placed_earlier(review: TrackReview) -> int:
    """A copy, or a recording whose history is lost, holds manual triggers that no correction explains."""
    known = review.corrections or Corrections()
    return 0 if any(known[:3]) else review.by_hand


def _dates(accounts: Sequence[RecordingAccount]) -> str:
    starts = sorted(account.start for account in accounts if account.start is not None)
    if not starts:
        return "withheld" if accounts[0].anonymous else "not recorded"
    if len(accounts) == 1:
        return f"{starts[0]:%Y-%m-%d, from %H:%M}"
    undated = len(accounts) - len(starts)
    days = " to ".join(dict.fromkeys(f"{start:%Y-%m-%d}" for start in (starts[0], starts[-1])))
    return days + f"; not recorded for {undated}" * bool(undated)


def _state(reviews: Reviews, total: int) -> str:
    finished, begun = sum(r.finished for _, r in reviews), sum(r.begun for _, r in reviews)
    if not begun:
        parts = [_NOT_REVIEWED, *filter(None, [corrections_text(reviews)])]
    else:
        state = "finished" if finished else "not finished"
        parts = [state if total == 1 else f"finished in {finished} of {recordings_with_it(len(reviews), total)}"]
        parts += [f"{percent_text(seen_share(reviews))} looked at", corrections_text(reviews) or "no corrections"]
    if suggested := sum(review.suggested for _, review in reviews):
        parts.append(f"{counted(suggested, 'label')} still only suggested")
    return sentence("; ".join(parts))
