"""Turning the commands into actions and menus, and keeping them in step with the recording."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from beatmark.gui.dialogs import standard
from beatmark.gui.dialogs.waiting import wait_for_catalogue
from beatmark.gui.panels.plugins import PluginPanel
from beatmark.gui.shell.commands.command import Command, CommandContext, Menu, anything_open
from beatmark.gui.shell.commands.edit_menus import edit_menu, review_menu, track_menu
from beatmark.gui.shell.commands.file_menu import file_menu, open_path
from beatmark.gui.shell.commands.help_menu import help_menu
from beatmark.gui.shell.commands.on_page import run_command
from beatmark.gui.shell.commands.view_menus import channel_menu, go_menu, view_menu
from beatmark.gui.state.settings import recent_folders
from beatmark.gui.state.workbench import Workbench
from beatmark.gui.widgets.controls import menu_text, tooltip
from beatmark.gui.widgets.theme import icon
from beatmark.gui.widgets.translation import tr, tr_message
from beatmark.plugin.declaration import Declaration, Purpose

_Tests = tuple[Callable[[Workbench], object] | None, Callable[[CommandContext], object]]  # None needs no recording


def _compare_fusions(context: CommandContext) -> None:
    if context.documents.page is not None:
        context.page.compare_fusions()
    elif context.studies.page is not None:
        context.studies.page.run_fusions()


def all_menus() -> list[Menu]:
    title, keys = tr("Compare all fusions…"), "Ctrl+Shift+D"
    fusions = Command("compare-fusions", title, _compare_fusions, keys, needs_recording=False, available=anything_open)
    return [
        Menu("file", tr("&File"), file_menu()),
        Menu("edit", tr("&Edit"), edit_menu()),
        Menu("view", tr("&View"), view_menu()),
        Menu("go", tr("&Go"), go_menu()),
        Menu("channel", tr("&Channel"), channel_menu()),
        Menu("track", tr("&Track"), track_menu()),
        Menu("detect", tr("&Detect"), []),
        Menu("fuse", tr("F&use"), [fusions, None]),
        Menu("analyse", tr("&Analyse"), []),
        Menu("review", tr("&Review"), review_menu()),
        Menu("help", tr("&Help"), help_menu()),
    ]


class Actions(QObject):
    def __init__(self, bar: QMenuBar, context: CommandContext) -> None:
        super().__init__(bar)
        self._context = context
        self._commands: dict[str, Command] = {}
        self.actions: dict[str, QAction] = {}
        self.menus: dict[str, QMenu] = {}
        self._filled: set[Purpose] = set()
        self._enabled_by: dict[_Tests, list[QAction]] = {}  # most commands share their tests
        self._enabled: dict[_Tests, bool] = {}
        for menu in all_menus():
            self._build(bar, menu)
        self.menus["recent"].aboutToShow.connect(self._fill_recent)
        for purpose in Purpose:
            self.menus[purpose].aboutToShow.connect(partial(self._fill_plugins, purpose))
        self._enabled_by.setdefault((None, anything_open), []).extend(self.menus[p].menuAction() for p in Purpose)
        self.draw_icons()

    def draw_icons(self) -> None:
        for name, command in self._commands.items():
            if command.icon:
                self.actions[name].setIcon(icon(command.icon))

    def attach_page(self) -> None:
        if (page := self._context.documents.page) is not None:
            page.canvas.addActions([self.actions[name] for name, each in self._commands.items() if each.on_canvas])
            page.canvas.menu_wanted.connect(self._show_lane_menu)
            page.entries.menu_wanted.connect(
                lambda place, of_track: self.menus["track" if of_track else "channel"].popup(place)
            )
            b = page.bench
            for signal in (b.document.edited, b.selection.track_changed, b.gallery.toggled, b.shape_groups.changed):
                signal.connect(self.update_enabled)
        self.update_enabled()

    def update_enabled(self) -> None:
        page = self._context.documents.page
        for (enabled, available), actions in self._enabled_by.items():
            usable = bool((enabled is None or (page is not None and enabled(page.bench))) and available(self._context))
            if self._enabled.get((enabled, available)) != usable:
                self._enabled[enabled, available] = usable
                for action in actions:
                    action.setEnabled(usable)

    def _build(self, parent: QMenuBar | QMenu, declared: Menu) -> None:
        menu = self.menus[declared.name] = QMenu(declared.text, parent)
        menu.setObjectName(declared.name)
        parent.addMenu(menu)
        menu.setToolTipsVisible(not declared.items or declared.name in set(Purpose))
        menu.aboutToShow.connect(self._update_all)
        for item in declared.items:
            if item is None:
                menu.addSeparator()
            elif isinstance(item, Menu):
                self._build(menu, item)
            else:
                menu.addAction(self._action(item))

    def _action(self, command: Command) -> QAction:
        action = QAction(command.text, self, checkable=command.checked is not None)
        action.setObjectName(command.name)
        keys = [QKeySequence(key) for key in command.keys.split()]
        action.setShortcuts(keys)
        action.setAutoRepeat(command.repeats)
        if command.on_canvas:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        shown_keys = [f"({key.toString(QKeySequence.SequenceFormat.NativeText)})" for key in keys[:1]]
        action.setToolTip(" ".join([command.text.rstrip("…"), *shown_keys]))
        action.triggered.connect(lambda: run_command(command, self._context))
        self._commands[command.name], self.actions[command.name] = command, action
        tests = command.enabled if command.needs_recording else None, command.available
        self._enabled_by.setdefault(tests, []).append(action)
        return action

    def _update_all(self) -> None:
        self.update_enabled()
        for name, command in self._commands.items():
            if command.checked is not None:
                self.actions[name].setChecked(self.actions[name].isEnabled() and command.checked(self._context))

    def _fill_recent(self) -> None:
        menu = self.menus["recent"]
        menu.clear()
        for folder in recent_folders():
            menu.addAction(menu_text(str(folder)), partial(open_path, self._context, folder))
        if menu.isEmpty():
            menu.addAction(tr("Nothing has been opened yet")).setEnabled(False)

    def _fill_plugins(self, purpose: Purpose) -> None:
        menu = self.menus[purpose]
        if purpose in self._filled or not anything_open(self._context):
            return
        page = self._context.documents.page
        catalogue = wait_for_catalogue(self._context.window) if page is None else page.catalogue()
        self._filled.add(purpose)
        declarations = [declared for declared in catalogue.plugins.values() if declared.purpose is purpose]
        for previous, declared in zip([None, *declarations], declarations, strict=False):
            if previous and previous.recommended and not declared.recommended:
                menu.addSeparator()
            action = menu.addAction(menu_text(tr(declared.title)) + "…", partial(self._choose_plugin, declared))
            action.setObjectName(f"plugin-{declared.name}")
            action.setToolTip(tooltip(tr(declared.summary)))
        if catalogue.problems:
            title, problems = tr("Some plugins cannot be loaded…"), "\n".join(map(tr_message, catalogue.problems))
            menu.addSeparator()
            menu.addAction(title, lambda: standard.tell(self._context.window, title, problems))

    def _choose_plugin(self, declared: Declaration) -> None:
        if (page := self._context.documents.page) is not None:
            page.panel("plugin", PluginPanel).choose(declared, page.bench.setup.picked)
        elif self._context.studies.page is not None:
            self._context.studies.page.run_plugin(declared.name)

    def _show_lane_menu(self, place: QPoint) -> None:
        selection, menu = self._context.bench.selection, QMenu(self._context.window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._update_all()
        if selection.span:
            names = ["comment", "delete"]
        elif selection.range_s:
            names = ["mark", "mark-all", "mark-phase", "delete", "zoom-selection"]
        else:
            names = ["comment", "delete"] * bool(len(selection.rows))
            if names:
                menu.addMenu(self.menus["label"])
        menu.addActions([self.actions[name] for name in names])
        menu.addSeparator()
        menu.addActions(self.menus["channel"].actions())
        menu.popup(place)
