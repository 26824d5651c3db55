"""A fusion's explanation as the entries that go with its track."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from beatmark.formats.explanations import explanation_bytes
from beatmark.model.entries import EXPLANATION_CLASS, TRUST_CLASS, Attachment, Attribute, Entry
from beatmark.model.explanation import Explanation, trust_over_time
from beatmark.model.naming import free_id, safe_stem
from beatmark.model.signals import ChannelKey, Signal

_STAMPS_HZ = 1000.0


def explained_entries(
    track: Entry, explanation: Explanation, taken: Sequence[str], new_signals: Mapping[ChannelKey, str]
) -> list[Entry]:
    """Return the track, its trust and its explanation. `new_signals` has the ids of signals from the same run."""
    content, (times_s, trust) = explanation_bytes(explanation), trust_over_time(explanation)
    key = {Attribute.EXPLANATION: hashlib.sha256(track.id.encode() + content).hexdigest()[:16]}
    keys = [None if channel is None else channel.key for channel in explanation.inputs.values()]
    channels = [each and (new_signals.get(each, each[0]), each[1]) for each in keys]
    return [
        replace(track, attributes={**track.attributes, **key}),
        Signal(
            id=free_id(f"{safe_stem(track.stem)}_trust.csv", taken),
            content_class=TRUST_CLASS,
            attributes={**key, Attribute.TRUSTED: json.dumps(channels)},
            rate_hz=_STAMPS_HZ,
            stamps=np.rint(times_s * _STAMPS_HZ).astype(np.int64),
            stored=trust,
            channel_names=tuple(explanation.inputs),
        ),
        Attachment(
            id=free_id(f"{safe_stem(track.stem)}_why.zip", taken),
            content_class=EXPLANATION_CLASS,
            attributes=key,
            content=content,
        ),
    ]
