"""Importing pyqtgraph without making all of Qt's classes."""

import builtins
import importlib
import sys
from functools import partial
from types import ModuleType

from PySide6 import QtCore, QtGui, QtWidgets


def import_pyqtgraph() -> None:
    """PySide makes a class when it is first used, but pyqtgraph copies every one into modules of its own.

    That is much of its import. So it gets modules that look a name up when asked, and is shown nothing to copy.
    """
    if "pyqtgraph" in sys.modules:
        return
    # PySide reads the source of each module that is imported after it, for a `__feature__` that nothing here uses.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
    listings = {module: vars(module).get("__dir__") for module in (QtCore, QtGui, QtWidgets)}
    for module in listings:
        mirror = ModuleType(module.__name__.replace("PySide6", "pyqtgraph.Qt"))
        vars(mirror)["__getattr__"], vars(module)["__dir__"] = partial(getattr, module), list
        sys.modules[mirror.__name__] = mirror
    try:
        importlib.import_module("pyqtgraph")
    finally:
        for module, listing in listings.items():
            del vars(module)["__dir__"]
            if listing is not None:
                vars(module)["__dir__"] = listing
