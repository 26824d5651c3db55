"""Working with the records of the PhysioNet/CinC Challenge 2014."""

import numpy as np

from beatmark.plugin import Channel


def numbered_channels(record):
    """Return a record's channels under names of their own, since its names repeat."""
    return [
        Channel.from_values(channel.read(), rate_hz=channel.rate_hz, kind=channel.kind, name=f"{number}_{channel.name}")
        for number, channel in enumerate(record.channels)
    ]


def challenge_score(matchings):
    """Return the mean of gross and per-record Se and +P."""
    tp, fp, fn = np.sum([(found.tp, found.fp, found.fn) for found in matchings], axis=0)
    gross = 50 * (tp / (tp + fn) + tp / max(tp + fp, 1))
    return float(gross + np.mean([(found.se or 0.0, found.ppv or 0.0) for found in matchings])) / 2
