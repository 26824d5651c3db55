"""Real PPG, heart sound and BCG recordings with their references, and how triggers on them are scored."""

import numpy as np
from scipy.io import loadmat, wavfile

from beatmark.plugin import Channel, SensorKind, Spans
from beatmark.scoring.matching import STANDARD_WINDOW_S, match
from beatmark_plugins.detection.ecg import ecg
from support.data import real_data

_BIDMC_RATE_HZ = 125
_LAGS_S = np.arange(0, 1, 0.02)


def bidmc_numbers():
    return [path.name.split("_")[1] for path in sorted(real_data("bidmc").glob("*_Signals.csv"))]


def load_bidmc(number):
    """Return the PPG, and the beats that `ecg` finds in the record's leads: the database has no beat marks."""
    path = real_data(f"bidmc/bidmc_{number}_Signals.csv")
    names = [name.strip() for name in path.read_text().partition("\n")[0].split(",")]
    columns = dict(zip(names, np.loadtxt(path, delimiter=",", skiprows=1).T, strict=True))
    leads = [Channel.from_values(columns[name], rate_hz=_BIDMC_RATE_HZ) for name in ("II", "V", "AVR") if name in names]
    ppg = Channel.from_values(columns["PLETH"], rate_hz=_BIDMC_RATE_HZ, kind=SensorKind.PPG, name="PLETH")
    return ppg, ecg(leads).times_s


def match_at_best_lag(reference_s, triggers_s):
    """Match within ±150 ms of the fixed lag that gives the most hits, and among those the least spread."""
    matchings = (match(reference_s, triggers_s, centre_s=lag_s) for lag_s in _LAGS_S)
    return max(matchings, key=lambda found: (found.tp, -np.abs(found.offsets_s - found.centre_s).sum()))


def without_ends(found, duration_s):
    """Leave out pulses whose R peak came before the recording, and R peaks whose pulse comes after it."""
    return found.within(0, duration_s - found.centre_s - STANDARD_WINDOW_S)


def heart_sound_names():
    return [path.stem for path in sorted(real_data("cinc2016_training_a").glob("*.wav"))]


def load_heart_sounds(name):
    """Return the PCG, the marked onsets of S1, and the spans marked as noise."""
    rate_hz, values = wavfile.read(real_data(f"cinc2016_training_a/{name}.wav"))
    rows = loadmat(real_data(f"cinc2016_training_a/{name}_StateAns.mat"), simplify_cells=True)["state_ans"]
    times_s, states = (rows[:, 0].astype(float) - 1) / rate_hz, rows[:, 1]
    onsets_s = times_s[1:][states[1:] == "S1"]  # the first row is only the state at the start
    noise = Spans(times_s[states == "(N"], times_s[states == "N)"])
    return Channel.from_values(values, rate_hz=rate_hz, kind=SensorKind.PCG, name="PCG"), onsets_s, noise


def match_first_sounds(onsets_s, triggers_s, noise):
    """Match from 50 ms before to 150 ms after each onset, outside marked noise."""
    return match(onsets_s, triggers_s[~noise.covers(triggers_s)], window_s=0.1, centre_s=0.05)


def load_medit_bcg():
    """Return the unfiltered BCG and the R peaks that the recording's author detected."""
    record = loadmat(real_data("medit_cecg_bcg/rec_proc_Aydin-Left-1.mat"), simplify_cells=True)
    channel = Channel.from_values(record["bcg"], rate_hz=1000, kind=SensorKind.BCG, name="bcg")
    return channel, (record["peaks_r"] - 1) / 1000
