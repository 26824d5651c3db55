"""What the user says about a file that is imported."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from beatmark.formats import limits
from beatmark.model.errors import FormatError
from beatmark.model.sensors import SensorKind


@dataclass(frozen=True)
class ImportOptions:
    """None leaves a matter to the file. A channel is named as in the file, by its entry's id, or by its number."""

    rate_hz: float | None = None
    intervals: bool | None = None  # whether a list holds RR intervals
    day_first: bool | None = None  # in a date such as 03/05/2024
    start: datetime | None = None
    names: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    kinds: Mapping[str, str] = field(default_factory=dict)
    overrides_rate: bool = False  # `rate_hz` counts even for a format that states its rate, as its fastest channel's

    def __post_init__(self) -> None:
        if self.rate_hz is not None:
            limits.checked_rate(self.rate_hz)
        for kind in self.kinds.values():
            if kind.lower() not in set(SensorKind):
                raise FormatError("There is no sensor kind {0!r}. Choose from: {1}.", kind, ", ".join(SensorKind))

    @property
    def for_reading(self) -> "ImportOptions":
        """Those options that change how the file is read. The others are applied to the result."""
        return ImportOptions(self.rate_hz, self.intervals, self.day_first, overrides_rate=self.overrides_rate)
