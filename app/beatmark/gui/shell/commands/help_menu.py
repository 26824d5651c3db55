"""The Help menu."""

from functools import partial
from importlib.metadata import version

from beatmark.gui.dialogs import standard
from beatmark.gui.shell.commands.command import Command, CommandContext, MenuItems
from beatmark.gui.shell.commands.finder import CommandFinder
from beatmark.gui.widgets.translation import tr

_any_time = partial(Command, needs_recording=False)


def _show_manual(context: CommandContext, *, tutorial: bool = False) -> None:
    from beatmark.gui.dialogs.manual_window import ManualWindow
    from beatmark.manual import TUTORIAL

    ManualWindow.show_at(context.window, TUTORIAL if tutorial else "")


def _show_mouse_help(context: CommandContext) -> None:
    lines = [
        tr("In the lane of the track being edited (✎):"),
        tr("• Click: add a beat on the nearest peak. With Alt: exactly there."),
        tr("• Drag a beat: move it. Right click: delete it."),
        tr("• Right drag: delete a range."),
        "",
        tr("In any lane:"),
        tr("• Drag: select a range, and measure it."),
        tr("• Shift and drag: mark an artefact. With Ctrl as well: on all channels."),
        tr("• Drag an artefact's edge: resize it."),
        tr("• Wheel: scroll. With Ctrl: zoom. With Shift: rescale the channel."),
        tr("• Drag a channel's name: move its lane. Drag the line below the name: resize the lane."),
        "",
        tr("In the page view (2):"),
        tr("• Click: go to that place in the lanes."),
        tr("• Shift and drag: mark an artefact, also across rows."),
    ]
    standard.tell(context.window, tr("Using the mouse"), "\n".join(lines))


def _show_about(context: CommandContext) -> None:
    text = f"Beatmark {version('beatmark')}\n\n{tr('Beatmark is a research tool, not a medical device.')}"
    standard.tell(context.window, tr("About Beatmark"), text)


def help_menu() -> MenuItems:
    return [
        _any_time("manual", tr("Manual"), _show_manual, "F1", "manual"),
        _any_time("tutorial", tr("Tutorial"), partial(_show_manual, tutorial=True)),
        _any_time(
            "find", tr("Commands and keys…"), lambda c: CommandFinder(c.window, c.documents.page).run(), "Ctrl+K"
        ),
        _any_time("mouse", tr("Using the mouse"), _show_mouse_help),
        None,
        _any_time("about", tr("About Beatmark"), _show_about),
    ]
