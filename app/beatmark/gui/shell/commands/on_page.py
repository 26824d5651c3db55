"""What the commands do while the page view stands in for the lanes. None of them edits what the page does not show."""

from collections.abc import Callable

from beatmark.gui.shell.commands.command import Command, CommandContext, command_names
from beatmark.gui.shell.commands.edit_menus import edit_menu
from beatmark.gui.shell.commands.in_gallery import run_in_gallery
from beatmark.gui.state.workbench import Workbench
from beatmark.gui.widgets.translation import tr
from beatmark.model.errors import BeatmarkError, EditError

_STEP, _FINE_STEP = 1 / 30, 1 / 150  # of a row


def _escape(bench: Workbench) -> None:
    bench.selection.clear() if bench.selection.span or bench.selection.edges_s else bench.paging.leave()


def _point_to_print(_bench: Workbench) -> None:
    raise BeatmarkError(tr("To save the page, choose File ▸ Print or save as PDF."))


def _shows_span(bench: Workbench) -> bool:
    return bool(bench.paging.selected_span_numbers())


def _shows_range(bench: Workbench) -> bool:
    return bench.paging.touches(*bench.selection.require_range_s())


def _shows_edge(bench: Workbench) -> bool:
    return bench.selection.span is None or _shows_span(bench)


_INSTEAD: dict[str, Callable[[Workbench], None]] = {
    "page-next": lambda b: b.paging.turn(1),
    "page-previous": lambda b: b.paging.turn(-1),
    "beat-next": lambda b: b.paging.move_cursor(_STEP),
    "beat-previous": lambda b: b.paging.move_cursor(-_STEP),
    "cursor-on": lambda b: b.paging.move_cursor(_FINE_STEP),
    "cursor-back": lambda b: b.paging.move_cursor(-_FINE_STEP),
    "extend-on": lambda b: b.paging.move_cursor(_STEP, extend=True),
    "extend-back": lambda b: b.paging.move_cursor(-_STEP, extend=True),
    "channel-next": lambda b: b.paging.step_trace(1),
    "channel-previous": lambda b: b.paging.step_trace(-1),
    "zoom-in": lambda b: b.paging.step_row_length(-1),
    "zoom-out": lambda b: b.paging.step_row_length(1),
    "take-fix": lambda b: b.paging.open_at(b.viewport.cursor_s),
    "correct": lambda b: b.paging.turn(1),
    "deselect": _escape,
    "export-view": _point_to_print,
    "export-view-anonymous": _point_to_print,
}
# Every other command of the Edit menu is refused.
_EDITS_IF: dict[str, Callable[[Workbench], bool]] = {
    "undo": lambda _: True,
    "redo": lambda _: True,
    "delete": _shows_span,
    "comment": _shows_span,
    "range-start": _shows_edge,
    "range-end": _shows_edge,
    "mark": lambda b: _shows_range(b) and b.paging.holds(b.setup.current),
    "mark-all": _shows_range,
    "mark-phase": _shows_range,
}
_IN_THE_LANES = ("zoom-usual", "zoom-all")


def run_command(command: Command, context: CommandContext) -> None:
    if context.documents.page is not None:
        context.bench.questions.stop_waiting()
    if context.documents.page is not None and context.bench.gallery.shown:
        run_in_gallery(command, context)
    elif context.documents.page is None or not context.bench.paging.shown:
        command.run(context)
    elif command.name in _INSTEAD:
        _INSTEAD[command.name](context.bench)
    elif command.name in _EDITS_IF and _EDITS_IF[command.name](context.bench):
        with context.bench.paging.acting():
            command.run(context)
    elif command.name in command_names(edit_menu()):
        raise EditError(tr("This is edited in the lanes. Click the place first."))
    else:
        if command.name in _IN_THE_LANES:
            context.bench.paging.leave()
        command.run(context)
