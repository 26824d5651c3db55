"""The progress of work whose parts go on side by side."""

from collections.abc import Callable, Hashable, Iterable


class SharedProgress:
    """Each part counts alike, and none goes back."""

    def __init__(self, parts: Iterable[Hashable], on_progress: Callable[[float], None]) -> None:
        self._shares, self._on_progress = dict.fromkeys(parts, 0.0), on_progress

    def of(self, part: Hashable) -> Callable[[float], None]:
        def report(share_done: float) -> None:
            self._shares[part] = max(self._shares[part], share_done)
            self._on_progress(sum(self._shares.values()) / len(self._shares))

        return report
