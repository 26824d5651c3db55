"""The View, Go and Channel menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QApplication, QLineEdit

from beatmark.gui.dialogs import standard
from beatmark.gui.shell.commands.class_menus import class_menu
from beatmark.gui.shell.commands.command import Command, CommandContext, Menu, MenuItems
from beatmark.gui.state.settings import UserSettings
from beatmark.gui.state.workbench import Workbench
from beatmark.gui.widgets.theme import apply_theme
from beatmark.gui.widgets.translation import tr
from beatmark.model.entries import Attribute
from beatmark.model.signals import signal_of


def _toggle(
    name: str, text: str, keys: str, run: Callable[[Workbench], None], is_on: Callable[[Workbench], bool]
) -> Command:
    return Command(name, text, lambda c: run(c.bench), keys, checked=lambda c: is_on(c.bench))


def _style_flag(flag: str, text: str, keys: str = "") -> Command:
    def is_on(bench: Workbench) -> bool:
        return bool(getattr(bench.setup.current_style, flag))

    return _toggle(flag, text, keys, lambda b: b.setup.set_style(**{flag: not is_on(b)}), is_on)


def _mains(mains_hz: int) -> Command:
    def is_on(bench: Workbench) -> bool:
        return bench.setup.display_filter.mains_hz == mains_hz

    text = tr("Filter {0} Hz hum", mains_hz)
    return _toggle(
        f"mains-{mains_hz}", text, "", lambda b: b.setup.set_filter(mains_hz=mains_hz * (not is_on(b))), is_on
    )


def _pane(name: str, text: str, keys: str) -> Command:
    def is_shown(context: CommandContext) -> bool:
        return not getattr(context.page, name).isHidden()

    return Command(name, text, lambda c: getattr(c.page, name).setVisible(not is_shown(c)), keys, checked=is_shown)


def _preference(key: str, default: str, apply: Callable[[CommandContext, str], None], value: str, text: str) -> Command:
    def choose(context: CommandContext) -> None:
        UserSettings().update(**{key: value})
        apply(context, value)

    def is_chosen(_context: CommandContext) -> bool:
        return UserSettings().get(key, default) == value

    return Command(f"{key}-{value}", text, choose, checked=is_chosen, needs_recording=False)


def _apply_theme(_context: CommandContext, name: str) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    apply_theme(application, name)


def _announce_language(context: CommandContext, _code: str) -> None:
    standard.tell(context.window, tr("Language"), tr("The language changes when Beatmark next starts."))


_theme = partial(_preference, "theme", "system", _apply_theme)
_language = partial(_preference, "language", "", _announce_language)


def _step_channel(context: CommandContext, direction: int) -> None:
    context.bench.setup.step_current(direction)
    context.page.canvas.reveal_current_channel()


def _go_to_end(context: CommandContext) -> None:
    context.bench.viewport.go_to(context.bench.document.recording.duration_s)


def _ask_time(context: CommandContext) -> None:
    field = context.window.findChild(QLineEdit, "go-to")
    assert field is not None
    field.setFocus()
    field.selectAll()


def _is_derived(bench: Workbench) -> bool:
    return bench.setup.current is not None and Attribute.PLUGIN in signal_of(bench.setup.current).attributes


def view_menu() -> MenuItems:
    themes = {"system": tr("As the system"), "light": tr("Light"), "dark": tr("Dark")}
    languages = {"": tr("As the system"), "en": "English", "de": "Deutsch"}
    return [
        Command("zoom-in", tr("Zoom in"), lambda c: c.bench.viewport.zoom(0.5), "+ = Ctrl++", "zoom-in"),
        Command("zoom-out", tr("Zoom out"), lambda c: c.bench.viewport.zoom(2), "- Ctrl+-", "zoom-out"),
        Command("zoom-usual", tr("Ten seconds"), lambda c: c.bench.viewport.zoom_to_usual(), "1"),
        Command("zoom-all", tr("Whole recording"), lambda c: c.bench.viewport.show_range(0, float("inf")), "0"),
        Command("zoom-selection", tr("Zoom to the selection"), lambda c: c.bench.navigator.zoom_to_selection(), "Z"),
        _toggle("page-view", tr("Page view"), "2", lambda b: b.paging.toggle(), lambda b: b.paging.shown),
        _toggle("gallery", tr("Gallery"), "3", lambda b: b.gallery.toggle(), lambda b: b.gallery.shown),
        None,
        _toggle(
            "baseline",
            tr("Filter baseline wander"),
            "B",
            lambda b: b.setup.set_filter(baseline=not b.setup.display_filter.baseline),
            lambda b: b.setup.display_filter.baseline,
        ),
        _mains(50),
        _mains(60),
        None,
        _toggle(
            "clock_time",
            tr("Clock time"),
            "Ctrl+T",
            lambda b: b.viewport.toggle_clock_time(),
            lambda b: b.viewport.clock_time,
        ),
        _toggle("tachogram", tr("Tachogram"), "", lambda b: b.setup.toggle_tachogram(), lambda b: b.setup.tachogram),
        _toggle(
            "trust_bands", tr("Trust bands"), "", lambda b: b.setup.toggle_trust_bands(), lambda b: b.setup.trust_bands
        ),
        _toggle("paper_grid", tr("ECG paper"), "", lambda b: b.setup.toggle_paper_grid(), lambda b: b.setup.paper_grid),
        None,
        _pane("entries", tr("Channels and tracks"), "F8"),
        _pane("side", tr("Side panel"), "F9"),
        Menu("theme", tr("Theme"), [_theme(*each) for each in themes.items()]),
        Menu("language", tr("Language"), [_language(*each) for each in languages.items()]),
    ]


def go_menu() -> MenuItems:
    return [
        Command("beat-next", tr("Next beat"), lambda c: c.bench.navigator.step_beat(1), "Right"),
        Command("beat-previous", tr("Previous beat"), lambda c: c.bench.navigator.step_beat(-1), "Left"),
        class_menu(),
        Command("cursor-on", tr("Cursor right"), lambda c: c.bench.navigator.move_cursor(1), "Ctrl+Right"),
        Command("cursor-back", tr("Cursor left"), lambda c: c.bench.navigator.move_cursor(-1), "Ctrl+Left"),
        None,
        Command("page-next", tr("Next page"), lambda c: c.bench.viewport.scroll(0.9), "PgDown"),
        Command("page-previous", tr("Previous page"), lambda c: c.bench.viewport.scroll(-0.9), "PgUp"),
        Command("start", tr("Start of the recording"), lambda c: c.bench.viewport.go_to(0), "Home"),
        Command("end", tr("End of the recording"), _go_to_end, "End"),
        Command("go-to", tr("Go to a time…"), _ask_time, "G Ctrl+G"),
        None,
        Command("channel-next", tr("Channel below"), lambda c: _step_channel(c, 1), "Down"),
        Command("channel-previous", tr("Channel above"), lambda c: _step_channel(c, -1), "Up"),
        Command("focus", tr("Keyboard to the signals"), lambda c: c.page.canvas.setFocus(), "F6"),
    ]


def channel_menu() -> MenuItems:
    return [
        Command("larger", tr("Larger"), lambda c: c.bench.setup.scale(1.4), "Shift+Up"),
        Command("smaller", tr("Smaller"), lambda c: c.bench.setup.scale(1 / 1.4), "Shift+Down"),
        Command("refit", tr("Fit the scale"), lambda c: c.bench.setup.refit(), "R"),
        _style_flag("locked", tr("Lock the scale")),
        _style_flag("inverted", tr("Invert"), "Ctrl+I"),
        Command("lay-over", tr("Lay a channel over this one…"), lambda c: c.page.entry_prompts.lay_over()),
        None,
        Command("shift-up", tr("Move up"), lambda c: c.bench.setup.shift(-1), "Ctrl+Up"),
        Command("shift-down", tr("Move down"), lambda c: c.bench.setup.shift(1), "Ctrl+Down"),
        Command("taller", tr("Taller lane"), lambda c: c.page.canvas.resize_current_channel(1.25), "Alt+Up"),
        Command("shorter", tr("Shorter lane"), lambda c: c.page.canvas.resize_current_channel(0.8), "Alt+Down"),
        Command("usual-heights", tr("Usual lane heights"), lambda c: c.bench.setup.reset_sizes(), "Shift+R"),
        _style_flag("hidden", tr("Hide"), "H"),
        Command(
            "show-only", tr("Show only this one"), lambda c: c.bench.setup.show_only(c.bench.setup.require_current())
        ),
        Command("show-all", tr("Show all channels"), lambda c: c.bench.setup.show_only(None), "Shift+H"),
        None,
        Command("sensor", tr("Sensor kind…"), lambda c: c.page.entry_prompts.sensor_kind()),
        Command(
            "signal-delete", tr("Delete this result"), lambda c: c.bench.editor.delete_signal(), enabled=_is_derived
        ),
    ]
