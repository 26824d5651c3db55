"""Sampled entries and their channels. Stored numbers and physical values stay distinct."""

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beatmark.model.arrays import Floats, Ints
from beatmark.model.entries import Attribute, Entry
from beatmark.model.sensors import SensorKind, guess_sensor_kind

ChannelKey = tuple[str, int]
_STANDARD_GRAVITY = 9.80665  # m/s²
_SAFE_FACTOR = 1e100  # no integer overflows with a smaller one


@dataclass(frozen=True, eq=False, kw_only=True)
class Signal(Entry):
    """A signal entry, or with `stamps` a values entry. `stored` has a row a sample and a column a channel."""

    rate_hz: float
    stored: NDArray[Any]  # it may be read from a file on demand, so index it before any other use
    channel_names: tuple[str, ...]
    unit: str = ""
    lsb_value: float = 1.0
    baseline: float = 0.0
    stamps: Ints | None = None  # in file order

    @property
    def channels(self) -> list["Channel"]:
        return [Channel(self, index, 0, len(self.stored)) for index in range(len(self.channel_names))]

    @property
    def duration_s(self) -> float:
        if self.stamps is None:
            return len(self.stored) / self.rate_hz
        return float(self.stamps.max(initial=0)) / self.rate_hz

    def to_physical(self, stored: NDArray[Any]) -> Floats:
        """Scale stored numbers into a new array. Whatever is not finite becomes NaN, a gap."""
        if stored.dtype.kind in "iu" and max(abs(self.baseline), abs(self.lsb_value)) < _SAFE_FACTOR:
            scaled: Floats = np.subtract(stored, self.baseline, dtype=np.float64)
            scaled *= self.lsb_value
            return scaled
        with np.errstate(over="ignore", invalid="ignore"):
            physical: Floats = np.array(stored, dtype=np.float64)
            physical -= self.baseline
            physical *= self.lsb_value
        physical[np.isinf(physical)] = np.nan
        return physical


@dataclass(frozen=True, eq=False)
class Channel:
    """One evenly sampled channel, read on demand. Sample `n` lies at `n / rate_hz` seconds; gaps are NaN."""

    _signal: Signal
    _index: int
    _first: int
    _stop: int

    @classmethod
    def from_values(
        cls, values: Floats, *, rate_hz: float, kind: SensorKind = SensorKind.OTHER, name: str = "", unit: str = ""
    ) -> "Channel":
        """Wrap an array, as a plugin's result or as a test's input."""
        if np.ndim(values) != 1 or not 0 < rate_hz < math.inf:
            raise ValueError("A channel needs a one-dimensional array and a positive rate.")
        signal = Signal(
            id=f"{name}.bin" if name else "",
            rate_hz=float(rate_hz),
            stored=np.asanyarray(values)[:, np.newaxis],
            channel_names=(name,),
            unit=unit,
            attributes={Attribute.sensor_kind(0): SensorKind(kind).value},
        )
        return signal.channels[0]

    def __getstate__(self) -> dict[str, object]:
        return dict(vars(self))  # another thread may cache `kind` while this is sent

    def __len__(self) -> int:
        return self._stop - self._first

    @property
    def key(self) -> ChannelKey:
        """The entry's id and the channel's number in it."""
        return self._signal.id, self._index

    @property
    def name(self) -> str:
        """A name that tells the channel from the recording's others, such as `kEKG` or `ecg_II`."""
        names = self._signal.channel_names
        if len(names) == 1:
            return self._signal.stem
        own = names[self._index]
        return f"{self._signal.stem}_{own if own and names.count(own) == 1 else self._index}"

    @property
    def rate_hz(self) -> float:
        return self._signal.rate_hz

    @property
    def duration_s(self) -> float:
        return len(self) / self.rate_hz

    @property
    def unit(self) -> str:
        return self._signal.unit

    @cached_property
    def kind(self) -> SensorKind:
        """The kind that the user chose, or else a guess from the names."""
        signal = self._signal
        chosen = signal.attributes.get(Attribute.sensor_kind(self._index), "")
        if chosen and chosen in set(SensorKind):
            return SensorKind(chosen)
        if signal.stamps is not None:
            return SensorKind.OTHER
        return guess_sensor_kind(
            channel_name=signal.channel_names[self._index], entry_name=signal.stem, content_class=signal.content_class
        )

    def read(self, start: int = 0, stop: int | None = None) -> Floats:
        """Return a copy of the physical values of samples `start` to `stop`, cut to those that exist."""
        return self._signal.to_physical(stored_samples(self, start, len(self) if stop is None else stop))


def signal_of(channel: Channel) -> Signal:
    return channel._signal


def name_in_file(channel: Channel) -> str:
    return channel._signal.channel_names[channel._index]


def kind_is_guessed(channel: Channel) -> bool:
    """Tell whether the kind comes from the waveform, the unit or the file's name, and not from a name or a person."""
    return Attribute.sensor_guess(channel._index) in channel._signal.attributes


def stored_samples(channel: Channel, start: int, stop: int) -> NDArray[Any]:
    """Return the unscaled numbers of samples `start` to `stop`, cut to those that exist."""
    first = channel._first
    return channel._signal.stored[first + max(start, 0) : min(first + max(stop, 0), channel._stop), channel._index]


def crop(channel: Channel, start: int, stop: int) -> Channel:
    """Return samples `start` to `stop` as a channel of their own."""
    start = min(max(start, 0), len(channel))
    stop = min(max(stop, start), len(channel))
    return replace(channel, _first=channel._first + start, _stop=channel._first + stop)


def g_per_unit(axis: Channel) -> float:
    """Return an acceleration's unit in g. It knows mg and m/s² however they are spelt, and takes any other for g."""
    unit = re.sub(r"[\s^]", "", axis.unit.casefold())
    return 0.001 if unit == "mg" else 1 / _STANDARD_GRAVITY if unit.startswith(("m/s", "ms-2")) else 1.0


def with_values(channel: Channel, values: Floats) -> Channel:
    """Return a channel that is like this one, but for its values."""
    return Channel.from_values(values, rate_hz=channel.rate_hz, kind=channel.kind, name=channel.name, unit=channel.unit)


def belong_together(one: Channel, other: Channel) -> bool:
    """Leads are in one entry, or after an import in one group."""
    first, second = signal_of(one), signal_of(other)
    return first is second or (one.kind is other.kind and bool(set(first.groups) & set(second.groups)))


def reference_of(channel: Channel) -> str:
    """Return the channel's REF, as the command line takes it."""
    signal, index = channel._signal, channel._index
    if len(signal.channel_names) == 1:
        return signal.id
    name = signal.channel_names[index]
    return f"{signal.id}:{name if name and signal.channel_names.count(name) == 1 else index}"
