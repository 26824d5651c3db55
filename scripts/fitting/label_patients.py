"""A simulated patient's beats in two leads, put together from recorded and drawn shapes."""

import numpy as np

from fitting import label_shapes as shapes
from fitting.example import LAGS_S, RATE_HZ, log_uniform
from fitting.label_rhythms import STIMULI, VENTRICULAR_SHAPES


class Patients:
    """Takes the `recorded_shapes` of some subjects. Those with more leads are drawn more often."""

    def __init__(self, recorded):
        self._recorded = [each for each in recorded if "N" in each]
        odds = np.array([min(len(each["N"][0]), 2) ** 2 + 2 * ("V" in each) for each in self._recorded])
        self._odds = odds / odds.sum()

    def __call__(self, rng, usual_s):
        """Return the QRST shapes and the P waves, by the names that the rhythm uses."""
        own = self._in_two_leads(rng) if rng.random() < 0.8 else {"N": [shapes.narrow_beat(rng)]}
        size = shapes.height(own["N"][0])
        narrow = own["N"][0] / size
        qrs = {"N": self._conducted_otherwise(rng, narrow) if rng.random() < 0.22 else narrow}
        qrs |= {name: self._conducted_otherwise(rng, narrow, alien=0) for name in "AB"}
        if rng.random() < 0.15:  # aberrant conduction can look like anything
            qrs["A"] = 0.3 * qrs["N"] + rng.uniform(0.3, 0.8) * self._ventricular(rng)
        for name in VENTRICULAR_SHAPES:
            if "V" in own and rng.random() < 0.4:
                qrs[name] = own["V"][rng.integers(len(own["V"]))] / size
                continue
            qrs[name] = self._ventricular(rng) * rng.lognormal(0.15, 0.45)
            if rng.random() < 0.2:  # from near the septum, so that the axis stays
                like = shapes.widened(rng, narrow, rng.uniform(1.3, 2)) if rng.random() < 0.6 else qrs["N"]
                qrs[name] = rng.uniform(0.2, 0.6) * qrs[name] + rng.uniform(0.4, 1) * like
        qrs |= self._paced(rng)
        width, t_wave = rng.uniform(0.85, 1.2), np.clip(np.sqrt(usual_s / 0.85), 0.7, 1.2) * rng.uniform(0.88, 1.1)
        qrs = {name: shapes.warped(shape, width, t_wave) for name, shape in qrs.items()}
        return qrs, _p_waves(rng, own["P"][0] / size if "P" in own and rng.random() < 0.5 else None)

    def _in_two_leads(self, rng):
        """A subject with one lead gets another subject's as the second."""
        first, second = (self._recorded[n] for n in rng.choice(len(self._recorded), 2, p=self._odds))
        if len(first["N"][0]) == 1:
            first = {
                name: [np.vstack([each[name][0][:1] / shapes.height(each["N"][0][:1]) for each in (first, second)])]
                for name in "NP"
            }
        mixture = shapes.lead_mixture(rng, len(first["N"][0]))
        return {name: [mixture @ shape for shape in own] for name, own in first.items()}

    def _borrowed(self, rng):
        owners = [each["V"] for each in self._recorded if "V" in each]
        own = owners[rng.integers(len(owners))]
        shape = own[rng.integers(len(own))]
        shape = shapes.lead_mixture(rng, len(shape)) @ shape
        return shape / shapes.height(shape)

    def _conducted_otherwise(self, rng, narrow, alien=0.35):
        """An `alien` share looks ventricular, so that only the P wave and the rhythm can tell."""
        return self._ventricular(rng, 0.85) if rng.random() < alien else shapes.blocked(rng, narrow)

    def _ventricular(self, rng, width=1.0):
        choice = rng.random()
        if choice < 0.35:
            shape = shapes.warped(self._borrowed(rng), rng.uniform(0.85, 1.15), 1)
        elif choice < 0.55:
            shape = shapes.widened(rng, self._in_two_leads(rng)["N"][0], rng.uniform(1.25, 2.3))
        elif choice < 0.85:
            shape = shapes.wandering_beat(rng, rng.uniform(0.11, 0.21))
        else:
            shape = shapes.ventricular_beat(rng)
        return shapes.warped(shape / shapes.height(shape), width, 1)

    def _paced(self, rng):
        """The stimulus is a shape of its own, because it stays whole in a fusion beat.

        The more of such a beat is the heart's own, the later in it the stimulus comes.
        """
        size, lead_s = rng.lognormal(0.2, 0.35), rng.uniform(0.05, 0.11)
        stimulus = size * shapes.stimulus(rng, -lead_s)
        paced = size * self._ventricular(rng, rng.uniform(1, 1.35)) * np.clip((LAGS_S + lead_s) / 0.02, 0, 1)
        delays = np.rint(np.linspace(0, lead_s - 0.015, len(STIMULI)) * RATE_HZ).astype(int)
        late = {name: np.roll(stimulus, delay, axis=1) for name, delay in zip(STIMULI, delays, strict=True)}
        return {"/": paced, **late}


def _p_waves(rng, recorded):
    size = log_uniform(rng, 0.02, 0.2)
    sinus = size * shapes.p_wave(rng) if recorded is None else recorded
    p_waves = {"N": sinus + (rng.random() < 0.03) * shapes.stimulus(rng, -0.05)}
    for name in ("S0", "S1", "S2"):
        other, share = np.roll(size * shapes.p_wave(rng), rng.integers(-8, 13), axis=1), min(rng.uniform(0.1, 1.8), 1)
        p_waves[name] = (share * other + (1 - share) * sinus) * (rng.random() > 0.12)
    return p_waves
