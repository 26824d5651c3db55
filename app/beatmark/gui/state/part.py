"""What the parts of the state, and other classes that are busy with each edit, are built on."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject


class PlainAttributes:
    """Put before a Qt class. PySide's own lookup makes each call of a method six times as slow.

    What it adds is for Qt's dynamic properties and its naming options, and neither is used here.
    """

    if not TYPE_CHECKING:  # mypy would take any attribute for granted
        __getattribute__ = object.__getattribute__


class StatePart(PlainAttributes, QObject):
    pass
