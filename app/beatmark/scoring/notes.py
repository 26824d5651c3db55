"""What a reader of a study's figures must know, with each thing said once."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from beatmark.model.messages import Message, Numeral
from beatmark.model.overlap import Overlap
from beatmark.scoring.evaluation import Evaluation

_MOST_NAMED = 3
_JOINED = re.compile(r"\{\d+\}( \{\d+\})*")


def parts_of(text: str) -> Iterator[str]:
    """Undo `Message.joined`."""
    if isinstance(text, Message) and text.arguments and _JOINED.fullmatch(text.template):
        for part in text.arguments:
            yield from parts_of(part)
    elif text:
        yield text


def overlap_notes(
    evaluations: Sequence[Evaluation], *, misleading: bool | None = None, as_prose: bool = False
) -> list[str]:
    """Return a sentence for each track that shares something with the reference, those that mislead first."""
    found: dict[tuple[bool, str, str], list[Overlap]] = defaultdict(list)
    for each in evaluations:
        if each.overlap is not None and misleading in (None, each.overlap.misleads):
            found[not each.overlap.misleads, each.test, each.overlap.kind].append(each.overlap)
    several, notes = _is_study(evaluations), list[str]()
    for (_, test, _), overlaps in sorted(found.items(), key=lambda item: item[0][0]):
        where = _how_often(len(overlaps), [e.test for e in evaluations].count(test)) if several else ""
        plain = Message("{0}: {1}", test, overlaps[0].text)
        notes.append(_overlap_sentence(test, overlaps, where) if several or as_prose else plain)
    return notes


def correction_notes(evaluations: Sequence[Evaluation]) -> list[str]:
    """Return a sentence for each track whose figures are partly a reviewer's."""
    counts, several = Counter(each.test for each in evaluations), _is_study(evaluations)
    text = "The track {0} was edited by hand{1}, so its figures are not those of the plugin alone."
    corrected = Counter(each.test for each in evaluations if each.corrected)
    return [Message(text, test, _how_often(n, counts[test]) if several else "") for test, n in corrected.items()]


def advice_notes(evaluations: Sequence[Evaluation], said: Sequence[str] = ()) -> list[str]:
    """Return the warnings about each track's figures, apart from those that were `said`."""
    found: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for each in evaluations:
        for text in parts_of(each.advice):
            if text not in said and not (each.overlap and text == each.overlap.text):
                found[each.test, Message(text).template][text].append(each.recording)
    several, notes = _is_study(evaluations), overlap_notes(evaluations, misleading=True)
    for (test, _), alike in found.items():
        places = [name for names in alike.values() for name in names]
        text, names = next(iter(alike.items()))
        if not several or len(names) == len({each.recording for each in evaluations}):
            notes += [Message("{0}: {1}", test, each) for each in alike]
        elif len(alike) == 1:
            notes.append(Message("{0}, in {1}: {2}", test, _named(places), text))
        else:  # they differ in a figure or a name
            also = Message("Much the same holds in {0}.", _named(places[len(names) :]))
            notes.append(Message("{0}, in {1}: {2}", test, _named(names), Message.joined([text, also])))
    return notes


def label_notes(evaluations: Sequence[Evaluation]) -> list[str]:
    """Return the remarks on the labels. Their numbers are counts of beats, which are added over the recordings."""
    found: dict[tuple[str, ...], dict[str, Message]] = defaultdict(dict)
    for each in evaluations:
        for text in map(Message, parts_of(each.labels.advice if each.labels else "")):
            names = (argument for argument in text.arguments if not isinstance(argument, Numeral))
            found[text.template, *names][each.recording] = text
    total, notes = len({each.recording for each in evaluations}), list[str]()
    for by_recording in found.values():
        texts = list(by_recording.values())
        values = (
            Numeral(f"{sum(int(each.replace(',', '')) for each in gap):,}") if isinstance(gap[0], Numeral) else gap[0]
            for gap in zip(*(text.arguments for text in texts), strict=True)
        )
        pooled = Message(texts[0].template, *values)
        notes.append(Message("In {0} of {1} recordings: {2}", len(texts), total, pooled) if total > 1 else pooled)
    return notes


def _is_study(evaluations: Sequence[Evaluation]) -> bool:
    return len({each.recording for each in evaluations}) > 1


def _how_often(count: int, total: int) -> str:
    """The phrase brings its own space, as one recording's sentence goes without it."""
    if count == total > 1:
        return Message(" in all {0} recordings", total)
    return Message(" in {0} of {1} recordings", count, total)


def _named(recordings: Sequence[str]) -> str:
    return ", ".join(recordings) if len(recordings) <= _MOST_NAMED else Message("{0} recordings", len(recordings))


def _overlap_sentence(test: str, overlaps: Sequence[Overlap], where: str) -> str:
    names = list(dict.fromkeys(name for each in overlaps for name in each.shared))
    signals = ", ".join([*names[:_MOST_NAMED], *["…"] * (len(names) > _MOST_NAMED)])
    texts = {
        "reference": "The track {0} was made from the reference itself{1}, so its figures say nothing of its accuracy.",
        "signal-and-others": "The track {0} was given the reference's own signal{1} ({2}), so its figures do not show "
        "what the other sensors can do.",
        "signal": "The track {0} comes from the same sensor as the reference{1} ({2}).",
        "origin": "The track {0} and the reference have a common origin{1}, so an error that is still in both counts "
        "as correct.",
    }
    return Message(texts[overlaps[0].kind], test, where, signals)
