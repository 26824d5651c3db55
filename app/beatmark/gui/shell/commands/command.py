"""What a command is, and what it may act on."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from beatmark.gui.shell.documents import Documents
from beatmark.gui.shell.review_page import ReviewPage
from beatmark.gui.shell.studies import Studies
from beatmark.gui.state.workbench import Workbench

_LIST_KEY = re.compile(r"((Shift\+|Ctrl\+)?(Left|Right|Up|Down)|PgUp|PgDown|Home|End|Return|Space)\b")


@dataclass(frozen=True)
class CommandContext:
    window: QWidget
    documents: Documents
    studies: Studies

    @property
    def page(self) -> ReviewPage:
        assert self.documents.page is not None
        return self.documents.page

    @property
    def bench(self) -> Workbench:
        return self.page.bench


@dataclass(frozen=True)
class Command:
    """`keys` are separated by blanks."""

    name: str
    text: str
    run: Callable[[CommandContext], object]
    keys: str = ""
    icon: str = ""
    enabled: Callable[[Workbench], object] = lambda _bench: True
    checked: Callable[[CommandContext], bool] | None = None
    needs_recording: bool = True
    available: Callable[[CommandContext], object] = lambda _context: True  # with or without a recording
    repeats: bool = True  # while its key is held

    @property
    def on_canvas(self) -> bool:
        """Whether its key is one that lists use too, and so needs the focus on the signals."""
        return bool(_LIST_KEY.match(self.keys))


@dataclass(frozen=True)
class Menu:
    """A menu without items is filled when it opens."""

    name: str
    text: str
    items: "MenuItems"


MenuItems = list[Command | Menu | None]  # None stands for a separator


def anything_open(context: CommandContext) -> bool:
    return context.documents.page is not None or context.studies.page is not None


def command_names(items: MenuItems) -> Iterator[str]:
    for item in filter(None, items):
        yield from command_names(item.items) if isinstance(item, Menu) else [item.name]
