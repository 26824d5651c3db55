"""Review multi-sensor heart recordings from a script. See docs/scripting.md.

The names here, in `beatmark.plugin` and in `beatmark.importer` are the public interface; every other module may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from beatmark.model.annotations import Beats, Series, Spans
from beatmark.model.errors import BeatmarkError, ConflictError
from beatmark.model.sensors import SensorKind
from beatmark.model.signals import Channel

if TYPE_CHECKING:
    from beatmark.api.importing import import_file, import_folder
    from beatmark.api.review import Review, Score, open
    from beatmark.review.findings import Doubt

# These are imported on first use, since many commands need none of them.
_MODULES = {
    "import_file": "api.importing",
    "import_folder": "api.importing",
    "Review": "api.review",
    "Score": "api.review",
    "open": "api.review",
    "Doubt": "review.findings",
}

__all__ = [
    "BeatmarkError",
    "Beats",
    "Channel",
    "ConflictError",
    "Doubt",
    "Review",
    "Score",
    "SensorKind",
    "Series",
    "Spans",
    "import_file",
    "import_folder",
    "open",
]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # it would make any misspelt name pass

    def __getattr__(name: str) -> object:
        if name == "plugin":
            return import_module("beatmark.plugin")
        if name not in _MODULES:
            raise AttributeError(f"module 'beatmark' has no attribute {name!r}")
        return getattr(import_module(f"beatmark.{_MODULES[name]}"), name)
