"""Simulated rhythms with known labels: a sinus node, ectopic foci, blocks, a pacemaker and fibrillating atria."""

from typing import NamedTuple

import numpy as np

from fitting.example import log_uniform

_PATIENTS = {
    "sinus": 0.32,
    "sinus arrhythmia": 0.05,
    "sinus pauses": 0.025,
    "fibrillation": 0.13,
    "paroxysms": 0.08,
    "flutter": 0.04,
    "sick sinus": 0.08,
    "block": 0.045,
    "paced": 0.07,
    "ventricular rhythm": 0.07,
    "atrial tachycardia": 0.05,
    "junctional escape": 0.03,
    "chaotic atria": 0.01,
}
VENTRICULAR_SHAPES = ("V0", "V1", "V2", "V3", "V4")
STIMULI = ("stimulus", "later stimulus", "latest stimulus")


class Beat(NamedTuple):
    """`shapes` gives the share of each QRS shape, by its name."""

    time_s: float
    label: str
    shapes: dict[str, float]
    fibrillates: bool = False


class Focus:
    """An ectopic focus, which fires at random or after every so many beats."""

    def __init__(self, rng, name, usual_s):
        self.name, self._rng, ventricular = name, rng, name.startswith("V")
        late = ventricular and rng.random() < 0.22
        self.coupling = rng.uniform(0.85, 1.0) if late else rng.uniform(0.45, 0.85 if ventricular else 0.88)
        self.coupling_s = self.coupling * usual_s
        self.scatter = log_uniform(rng, 0.01, 0.06 if late else 0.16)
        if ventricular and rng.random() < 0.1:  # a parasystole keeps no coupling
            self.scatter = 0.25
        self.repeats = rng.choice([0, 0, 0.05, 0.15, 0.45])
        self.couplets = rng.uniform(0.1, 0.8) * (late and rng.random() < 0.4)  # an early beat follows the late one
        self.long_runs = rng.choice([0, 0, 0, 0.05, 0.25] if ventricular else [0, 0, 0.04, 0.2])
        self.cycle_s = min(rng.uniform(0.3, 0.75), usual_s * (1.0 if ventricular else 0.78))
        if ventricular and rng.random() < 0.3:  # an accelerated idioventricular rhythm
            self.cycle_s = usual_s * rng.uniform(0.75, 1.05)
        self._cycle_scatter = rng.uniform(0.08, 0.2) if rng.random() < 0.2 else min(self.scatter, 0.07)
        self.resets = rng.random() < (0.2 if ventricular else 0.92)
        self.recovery = rng.uniform(1.0, 1.28)
        self._chance, self._patterned = log_uniform(rng, 0.005, 0.35), rng.random() < 0.35
        self.change()

    def change(self):
        self._every = self._rng.choice([1, 1, 2, 3]) if self._patterned and self._rng.random() < 0.6 else 0

    def fires(self, since):
        return self._rng.random() < (0.93 * (since >= self._every) if self._every else self._chance)

    def intervals_s(self, sinus_s):
        rng = self._rng
        count = int(log_uniform(rng, 3, 70)) if rng.random() < self.long_runs else rng.geometric(1 - self.repeats)
        first_s = np.sqrt(self.coupling_s * self.coupling * sinus_s) * rng.lognormal(0, self.scatter)
        if not self.name.startswith("V"):
            first_s = min(first_s, 0.9 * sinus_s)
        if count == 1 and rng.random() < self.couplets:
            return np.array([first_s, max(sinus_s * rng.uniform(0.55, 0.8), 0.27)])
        scatter = self._cycle_scatter if count < 6 else min(self._cycle_scatter, 0.07)
        return np.maximum([first_s, *self.cycle_s * rng.lognormal(0, scatter, count - 1)], 0.27)


class Heart:
    """`beats` are the ventricles', `p_waves` the times and names of the atria's, and `waves` their fibrillation."""

    def __init__(self, rng, count, kind=None):
        self._rng, self.kind = rng, kind or rng.choice(list(_PATIENTS), p=list(_PATIENTS.values()))
        self.usual_s = float(np.clip(rng.lognormal(np.log(0.82), 0.25), 0.4, 1.7))
        if self.kind == "sinus" and rng.random() < 0.12:  # exercise, pain or fever
            self.usual_s = rng.uniform(0.36, 0.56)
        elif self.kind in ("sinus arrhythmia", "sinus pauses"):
            self.usual_s = rng.uniform(0.88, 1.2)
        self.pr_s = (rng.uniform(0.13, 0.21) if rng.random() < 0.85 else rng.uniform(0.2, 0.34)) * min(
            self.usual_s + 0.4, 1
        )
        self.beats, self.p_waves, self.waves = [Beat(1.0, "N", {"N": 1})], [], []
        count_of_foci = rng.choice([0, 1, 2, 3, 5], p=[0.3, 0.33, 0.19, 0.1, 0.08])
        self._foci = [Focus(rng, name, self.usual_s) for name in VENTRICULAR_SHAPES[:count_of_foci]]
        self._foci += [Focus(rng, f"S{n}", self.usual_s) for n in range(rng.choice(4, p=[0.45, 0.33, 0.12, 0.1]))]
        self._shifts_above_s = np.inf  # a strong vagus moves the pacemaker down the atrium, and so changes the P wave
        if self.kind == "sinus arrhythmia":
            self._foci = self._foci[-1:] * (rng.random() < 0.3)
            self._shifts_above_s = self.usual_s * rng.uniform(1, 1.6)
        self._aberrancy = rng.choice([0, 0.1, 0.6], p=[0.7, 0.18, 0.12])
        self._slowing = rng.uniform(0, 0.2)  # of an early beat's conduction, as a share of how early it is
        self._bundle_block = rng.choice([0, 0.02, 0.15], p=[0.92, 0.07, 0.01])  # how often it comes and goes
        self._blocked_below_s = self.usual_s * rng.uniform(0.85, 1.25) * (rng.random() < 0.04)  # or with the rate
        self._pauses = rng.choice([0, 0.01, 0.05], p=[0.8, 0.13, 0.07])
        self._shape, self._since, self._refractory_s = "N", 0, rng.uniform(0.42, 0.62) * np.sqrt(self.usual_s)
        self._sinus_s = iter(self._sinus_intervals_s(6 * count + 2000))
        self._af = self.usual_s * rng.uniform(0.45, 0.95 if self.kind == "paroxysms" else 1.15), rng.uniform(0.1, 0.3)
        self._paced_s = rng.uniform(0.7, 1.1)
        self._own_pace = rng.random()  # of a sustained rhythm, from its slowest to its fastest
        episodes = {
            "sinus": [self._sinus],
            "sinus arrhythmia": [self._sinus],
            "sinus pauses": [self._sinus_pauses],
            "fibrillation": [self._fibrillation],
            "paroxysms": [self._sinus, self._fibrillation],
            "flutter": [self._flutter, (self._flutter, self._fibrillation, self._sinus)[rng.integers(3)]],
            "sick sinus": [self._sick_sinus],
            "block": [self._block, self._sinus],
            "paced": [self._paced, (self._paced, self._fibrillation, self._sinus)[rng.integers(3)]],
            "ventricular rhythm": [
                self._ventricular_rhythm,
                self._fibrillation if rng.random() < 0.2 else self._sinus,
            ],
            "atrial tachycardia": [self._atrial_tachycardia, self._sinus],
            "junctional escape": [self._junctional_escape, self._sinus],
            "chaotic atria": [self._chaotic_atria, self._sinus],
        }[self.kind]
        turn, longest = rng.integers(2), rng.choice([60, 260, 500])
        if self.kind == "atrial tachycardia":  # without its onset, nothing tells it from a fast sinus node
            self._sinus(rng.integers(10, 60))
            turn = 0
        while len(self.beats) < count:
            for focus in self._foci:
                focus.change()
            episodes[turn % len(episodes)](min(len(self.beats) + int(log_uniform(rng, 14, longest)), count))
            turn += 1
        self.beats = self.beats[:count]

    @property
    def _now_s(self):
        return self.beats[-1].time_s

    def _sinus_intervals_s(self, count):
        rng, steps = self._rng, np.arange(count)
        phases = np.cumsum(rng.lognormal(0, 0.25, count)) * 2 * np.pi / rng.uniform(3, 10)
        depth = log_uniform(rng, 0.004, 0.19) * min(self.usual_s, 1) ** 2
        phases -= rng.uniform(0, 0.8) * np.sin(phases)  # the vagus slows the heart at once, and lets go by degrees
        wander = sum(
            np.interp(steps / n, steps, rng.normal(size=count)) * log_uniform(rng, 0.004, most)
            for n, most in ((6, 0.06), (40, 0.13))
        )
        for start in rng.integers(400, size=rng.choice([0, 0, 3])):  # arousals, which come on within a few beats
            wander -= rng.uniform(0.1, 0.35) * np.interp(
                steps - start, [0, rng.uniform(4, 10), 14, rng.uniform(17, 50)], [0, 1, 1, 0]
            )
        if self.kind == "sinus arrhythmia":  # as in the young, whose interval can leap by half on breathing out
            breaths = np.cumsum(np.rint(rng.uniform(3, 9) * rng.lognormal(0, 0.4, count)).astype(int) + 1)
            leaps = np.isin(steps, breaths) * rng.uniform(0.15, 0.45) * rng.uniform(0.3, 1.3, count)
            slowing = np.convolve(leaps, np.append(rng.uniform(0, 0.5), np.exp(-steps[:20] / rng.uniform(1, 3))))
            wander += slowing[:count] - slowing.mean()
            depth = min(depth, 0.08)
        return self.usual_s * np.exp(
            depth * np.sin(phases) + wander + rng.normal(0, 0.004 + depth * rng.uniform(0, 0.4), count)
        )

    def _conduct(self, time_s, label="N", *, p_wave=None, early=False, slowed_s=0.0, fibrillates=False):
        if self._rng.random() < self._bundle_block:
            self._shape = "B" if self._shape == "N" else "N"
        if self._blocked_below_s and p_wave == "N":  # once it has come, it stays until the heart is clearly slower
            limit_s = self._blocked_below_s * (1.15 if self._shape == "B" else 1)
            self._shape = "B" if time_s - self._now_s < limit_s else "N"
        share = min(self._rng.uniform(0.3, 1.4), 1) * (early and self._rng.random() < self._aberrancy)
        self.beats.append(Beat(time_s, label, {self._shape: 1 - share, "A": share}, fibrillates))
        self._since = (self._since + 1) * (label == "N")
        if p_wave:
            self.p_waves.append((time_s - self.pr_s - slowed_s, p_wave))

    def _firing(self, kinds):
        firing = [focus for focus in self._foci if focus.name[0] in kinds and self._since and focus.fires(self._since)]
        return firing[self._rng.integers(len(firing))] if firing else None

    def _ventricular(self, focus, intervals_s, *, fibrillates=False):
        names = [each.name for each in self._foci if each.name[0] == "V"]
        other = self._rng.choice(names) if self._rng.random() < 0.3 else focus.name  # two shapes may take turns
        for number, interval_s in enumerate(intervals_s):
            name = self._rng.choice(names) if number and len(intervals_s) < 4 else (focus.name, other)[number % 2]
            self.beats.append(Beat(self._now_s + interval_s, "V", {name: 1}, fibrillates))
        self._since = 0

    def _sinus(self, until):
        rng = self._rng
        while len(self.beats) < until:
            sinus_s, focus = next(self._sinus_s), self._firing("SV")
            due_s = self._now_s + sinus_s
            intervals_s = focus.intervals_s(sinus_s) if focus else ()
            if focus and focus.name[0] == "S":
                for number, interval_s in enumerate(intervals_s):
                    early = not number and interval_s < max(0.6, 0.6 * sinus_s)
                    slowed_s = self._slowing * max(sinus_s - interval_s, 0)
                    self._conduct(self._now_s + interval_s, "S", p_wave=focus.name, early=early, slowed_s=slowed_s)
                compensated_s = max(due_s + sinus_s, self._now_s + sinus_s)
                due_s = (
                    self._now_s + sinus_s * focus.recovery * rng.lognormal(0, 0.04) if focus.resets else compensated_s
                )
            elif focus and intervals_s[0] > sinus_s - 0.06:  # both wavefronts meet
                share = min(rng.uniform(0.2, 1.2), 1)
                label = "F" if share < 0.7 else "V"
                self.beats.append(Beat(due_s - 0.03 * share, label, {self._shape: 1 - share, focus.name: share}))
                self.p_waves.append((due_s - self.pr_s, "N"))
                self._ventricular(focus, intervals_s[1:])
                due_s += sinus_s
                while due_s < self._now_s + self._refractory_s:
                    self.p_waves.append((due_s - self.pr_s, "N"))
                    due_s += sinus_s
            elif focus:
                self._ventricular(focus, intervals_s)
                while due_s < self._now_s + self._refractory_s:
                    self.p_waves += [(due_s - self.pr_s, "N")] * (not focus.resets)
                    due_s += next(self._sinus_s)
                if focus.resets:
                    due_s = self._now_s + sinus_s * (focus.recovery + 0.1)
                elif due_s < self._now_s + 0.75 * sinus_s:  # an interpolated beat delays the next one's conduction
                    self._conduct(due_s + (slowed_s := rng.uniform(0, 0.14)), p_wave="N", slowed_s=slowed_s)
                    due_s += next(self._sinus_s)
            elif rng.random() < self._pauses:
                due_s += self._pause(sinus_s)
                if rng.random() < 0.25:  # an escape beat
                    self.beats.append(
                        Beat(due_s, "V", {"V2": 1}) if rng.random() < 0.4 else Beat(due_s, "N", {"N": 0.9, "A": 0.1})
                    )
                    continue
            self._conduct(due_s, p_wave="S1" if sinus_s > self._shifts_above_s else "N")

    def _pause(self, sinus_s):
        if self._rng.random() < 0.5:  # an early P wave that is not conducted
            self.p_waves.append((self._now_s + self._rng.uniform(0.22, 0.36), "S0"))
            return sinus_s * self._rng.uniform(0.4, 0.9)
        return sinus_s * self._rng.uniform(0.5, 1.5)

    def _sick_sinus(self, until):
        """A slow sinus node, and atrial runs that make up most of the beats."""
        rng = self._rng
        cycle_s, mean_run, scatter = rng.uniform(0.48, 0.86), log_uniform(rng, 1, 8), log_uniform(rng, 0.01, 0.07)
        slow_s, unsteady = max(cycle_s * rng.uniform(1.6, 3.2), 1.1), log_uniform(rng, 0.03, 0.25)
        again, escapes = rng.uniform(0, 0.4), rng.choice([0, 0, 0.3, 1])
        first = rng.uniform(0.9, 1.15)  # the first beat of a run has a coupling of its own
        while len(self.beats) < until:
            self._conduct(
                self._now_s + slow_s * np.exp(abs(rng.normal(0, unsteady))),
                p_wave=None if rng.random() < escapes else "N",
            )
            if (focus := self._firing("V")) and rng.random() < 0.15:
                self._ventricular(focus, [cycle_s * rng.uniform(0.7, 1)])
            elif rng.random() > again:
                for number in range(1 + rng.poisson((mean_run - 1) * rng.gamma(3, 1 / 3))):
                    interval_s = cycle_s * (1 if number else first) * rng.lognormal(0, scatter)
                    self._conduct(self._now_s + interval_s, "S", p_wave="S0")

    def _sinus_pauses(self, until):
        """The sinus node often fails, and the junction steps in. Its beats between the pauses are not premature."""
        rng = self._rng
        fails, wakes, escapes = rng.uniform(0.1, 0.7), rng.uniform(0.3, 1), rng.random() < 0.7
        pause_s = self.usual_s * (rng.uniform(1.3, 1.8) if escapes else 2)
        while len(self.beats) < until:
            for _ in range(rng.geometric(wakes)):
                self._conduct(self._now_s + pause_s * rng.lognormal(0, 0.04), p_wave=None if escapes else "N")
            for _ in range(rng.geometric(fails)):
                self._conduct(self._now_s + next(self._sinus_s), p_wave="N")

    def _chaotic_atria(self, until):
        """Several atrial foci break in on the sinus node, singly and in salvos. Some of them are blocked."""
        rng = self._rng
        chance, earliest, blocked = rng.uniform(0.3, 0.65), rng.uniform(0.45, 0.65), rng.choice([0, 0.1, 0.8])
        while len(self.beats) < until:
            sinus_s = next(self._sinus_s)
            if rng.random() < chance * blocked:
                self.p_waves.append((self._now_s + rng.uniform(0.22, 0.36), "S0"))
                sinus_s *= rng.uniform(1.35, 1.65)
            elif rng.random() < chance:
                interval_s = max(sinus_s * rng.uniform(earliest, 0.85), 0.3)
                self._conduct(self._now_s + interval_s, "S", p_wave=f"S{rng.integers(3)}", early=interval_s < 0.5)
                continue
            self._conduct(
                self._now_s + sinus_s * (rng.uniform(1, 1.2) if self.beats[-1].label == "S" else 1), p_wave="N"
            )

    def _dissociated_atria(self, start_s):
        atria_s = np.arange(start_s + self.usual_s, self._now_s, self.usual_s * self._rng.uniform(0.85, 1.1))
        self.p_waves += [(time_s - self.pr_s, "N") for time_s in atria_s]

    def _sustained_s(self, until, cycle_s):
        """Return the intervals of a steady rhythm, which may warm up."""
        rng, steps = self._rng, np.arange(until - len(self.beats))
        drift = rng.uniform(-0.05, 0.2) * np.exp(-steps / 3) + np.cumsum(rng.normal(0, 0.004, len(steps)))
        return np.maximum(cycle_s * np.exp(drift + rng.normal(0, log_uniform(rng, 0.004, 0.05), len(steps))), 0.27)

    def _ventricular_rhythm(self, until):
        """An escape rhythm, an accelerated one, or a tachycardia."""
        rng, start_s, cycle_s = self._rng, self._now_s, 1.7 * 0.18**self._own_pace
        names, backwards = ("V0", "V1" if rng.random() < 0.2 else "V0"), rng.random() < 0.4
        for number, interval_s in enumerate(self._sustained_s(until, cycle_s)):
            if not number and abs(np.log(cycle_s / self.usual_s)) < 0.2:
                self.p_waves.append((self._now_s + interval_s - self.pr_s, "N"))
                self.beats.append(Beat(self._now_s + interval_s, "F", {"N": 0.5, "V0": 0.5}))
                continue
            self.beats.append(Beat(self._now_s + interval_s, "V", {names[number % 2]: 1}))
            self.p_waves += [(self._now_s + 0.16, "S1")] * backwards
        if not backwards:
            self._dissociated_atria(start_s)
        self._conduct(self._now_s + self.usual_s * rng.uniform(0.9, 1.6), p_wave="N")

    def _atrial_tachycardia(self, until):
        """It begins and ends at once. From the junction, it has no P wave of its own."""
        rng, cycle_s = self._rng, min(0.9 * 0.35**self._own_pace, 0.76 * self.usual_s)
        p_wave = "S0" if rng.random() < 0.65 else None
        for number, interval_s in enumerate(self._sustained_s(until, cycle_s)):
            self._conduct(self._now_s + interval_s, "S", p_wave=p_wave, early=number < 2)
        self._conduct(self._now_s + self.usual_s * rng.uniform(1, 1.8), p_wave="N")

    def _junctional_escape(self, until):
        """Slower than the sinus node, which has failed or is blocked. EC57 counts these beats as N."""
        rng, start_s = self._rng, self._now_s
        for interval_s in self._sustained_s(until, max(self.usual_s * (1.5 - 0.45 * self._own_pace), 0.95)):
            if (focus := self._firing("SV")) and focus.name[0] == "V":
                self._ventricular(focus, focus.intervals_s(self.usual_s)[:2])
            elif focus:
                self._conduct(self._now_s + focus.intervals_s(self.usual_s)[0], "S", p_wave=focus.name)
            self._conduct(self._now_s + interval_s)
        if rng.random() < 0.4:
            self._dissociated_atria(start_s)

    def _block(self, until):
        """Every so many P waves, one is not conducted; perhaps after the conduction has slowed, as Wenckebach saw."""
        rng, sinus_at_s, conducted = self._rng, self._now_s, 1
        ratio, slowing_s = rng.choice([1, 1, 1, 2, 3, 5]), rng.choice([0, rng.uniform(0.06, 0.16)])
        drops = rng.uniform(0.85, 1.1)
        while len(self.beats) < until:
            sinus_at_s += next(self._sinus_s)
            self.p_waves.append((sinus_at_s - self.pr_s, "N"))
            if conducted >= ratio and rng.random() < drops:
                conducted = 0
            else:
                self._conduct(sinus_at_s + slowing_s * (1 - 0.5**conducted))
                conducted += 1

    def _fibrillation(self, until):
        rng, start_s, (mean_s, scatter) = self._rng, self._now_s, self._af
        scatter *= np.clip(mean_s / 0.65, 0.55, 1)  # the faster it is conducted, the more regular it looks
        shortest_s, skew, drift = max(mean_s * rng.uniform(0.3, 0.6), 0.24), log_uniform(rng, 0.8, 1.3), 0.0
        spread = min(skew * scatter * mean_s / max(mean_s - shortest_s, 0.08), 0.65)
        while len(self.beats) < until:
            drift = 0.95 * drift + rng.normal(0, 0.03)
            interval_s = shortest_s + max(mean_s - shortest_s, 0.08) * np.exp(drift) * rng.gamma(spread**-2, spread**2)
            if (focus := self._firing("V")) and (intervals_s := focus.intervals_s(mean_s))[0] < 1.15 * interval_s:
                self._ventricular(focus, intervals_s[:12], fibrillates=True)
                interval_s *= rng.uniform(1, 1.35)
            last_s = self._now_s - self.beats[max(len(self.beats) - 2, 0)].time_s
            self._conduct(self._now_s + interval_s, early=interval_s < min(0.7 * last_s, 0.55), fibrillates=True)
        self.waves.append((start_s, self._now_s, 0))
        if self.kind == "paroxysms":  # the sinus node takes a while to wake
            self._conduct(self._now_s + self.usual_s * rng.uniform(1, 1.9), p_wave="N")

    def _flutter(self, until):
        rng, start_s = self._rng, self._now_s
        cycle_s, ratios = rng.uniform(0.18, 0.26), rng.dirichlet([0.8, 0.5, 0.8, 0.1])
        ratios, scatter_s = 0.85 * ratios + [0.05, 0.05, 0.05, 0], rng.uniform(0.004, 0.04)
        at_s = start_s
        while len(self.beats) < until:
            at_s += cycle_s * rng.choice([2, 3, 4, 5], p=ratios / ratios.sum())
            if (focus := self._firing("V")) and self._now_s + (early_s := focus.intervals_s(3 * cycle_s))[0] < at_s:
                self._ventricular(focus, early_s[:3], fibrillates=True)
                at_s += cycle_s * np.ceil((self._now_s + 0.5 - at_s) / cycle_s)
            self._conduct(max(at_s + rng.normal(0, scatter_s), self._now_s + 0.28), fibrillates=True)
        self.waves.append((start_s, self._now_s, cycle_s))

    def _paced(self, until):
        rng = self._rng
        follows_atria, fusing = rng.random() < 0.25, rng.choice([0, 0.1, 0.4, 0.7])
        soonest = rng.uniform(0.7, 0.95)
        atria_s = np.arange(self._now_s, self._now_s + (until - len(self.beats)) * self._paced_s, self.usual_s)
        self.p_waves += [(time_s, "N") for time_s in atria_s] * (not follows_atria and rng.random() < 0.6)
        while len(self.beats) < until:
            if (focus := self._firing("V")) and focus.coupling < 0.85:
                self._ventricular(focus, focus.intervals_s(self._paced_s)[:3])
            for _ in range(rng.geometric(0.5) * (rng.random() < fusing / 3)):  # the heart's own beats come first
                self._conduct(self._now_s + self._paced_s * rng.uniform(soonest, 1), p_wave=rng.choice(["N", "N", ""]))
            share = rng.uniform(0.05, 1) if rng.random() < fusing else 1
            stimulus = STIMULI[int((1 - share) * len(STIMULI))]
            interval_s = next(self._sinus_s) if follows_atria else self._paced_s + rng.normal(0, 0.005)
            self.beats.append(Beat(self._now_s + interval_s, "/", {"/": share, "N": 1 - share, stimulus: 1}))
            self.p_waves += [(self._now_s - 0.22, "N")] * bool(follows_atria or share < 0.8)
            self._since += 1
