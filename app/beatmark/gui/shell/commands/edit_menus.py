"""The Edit, Track and Review menus."""

import sys
from collections.abc import Callable
from functools import partial

from beatmark.gui.panels.comparison import ComparisonPanel
from beatmark.gui.panels.shapes import ShapesPanel
from beatmark.gui.shell.blind_reading import BlindReading
from beatmark.gui.shell.commands.class_menus import event_commands
from beatmark.gui.shell.commands.command import Command, CommandContext, Menu, MenuItems
from beatmark.gui.state.editor import usual_labels
from beatmark.gui.state.gallery import order_titles
from beatmark.gui.state.workbench import Workbench
from beatmark.gui.widgets.translation import tr
from beatmark.review.gallery import Order

_on_track = partial(Command, enabled=lambda bench: bench.selection.active_track)
_in_gallery = partial(Command, enabled=lambda bench: bench.gallery.shown)
_ORDER_KEYS = {Order.ATYPICAL: "4", Order.PREMATURE: "5", Order.TIME: "6"}


def _undo(context: CommandContext) -> None:
    bench = context.bench
    if bench.shape_groups.can_undo:
        bench.shape_groups.undo()
        bench.status.post(tr("The beats that were split off are back in their groups."))
    else:
        bench.editor.undo()


def _redo(context: CommandContext) -> None:
    context.bench.shape_groups.redo() if context.bench.shape_groups.can_redo else context.bench.editor.redo()


def _can_redo(bench: Workbench) -> bool:
    return bench.document.can_redo or bench.shape_groups.can_redo


def _add(context: CommandContext, *, exact: bool) -> None:
    context.bench.editor.add_beat(context.bench.viewport.cursor_s, exact=exact)


def _move(context: CommandContext, *, exact: bool) -> None:
    context.bench.editor.move_beat(context.bench.editor.chosen_row()[1], context.bench.viewport.cursor_s, exact=exact)


def _mark(context: CommandContext, *, on_all: bool) -> None:
    bench = context.bench
    bench.editor.mark_artefact(None if on_all else bench.setup.require_current(), *bench.selection.require_range_s())


def _compare(context: CommandContext) -> None:
    if not context.bench.comparisons.current:
        context.bench.comparisons.compare_all()
    context.page.show_panel("compare")


def _why(context: CommandContext) -> None:
    context.page.show_panel("why")
    context.bench.why.ask_here()


def _label(code: str, text: str) -> Command:
    return Command(f"label-{code}", text, lambda c: c.bench.editor.label(code), code)


def edit_menu() -> MenuItems:
    labels = [
        *(_label(code, text) for code, text in usual_labels().items()),
        Command("label-other", tr("Other label…"), lambda c: c.page.event_prompts.other_label(), "L"),
        Command("confirm", tr("Confirm the label"), lambda c: c.bench.editor.confirm_labels(), "Y"),
    ]
    return [
        Command("undo", tr("Undo"), _undo, "Ctrl+Z", "undo", lambda b: b.document.can_undo or b.shape_groups.can_undo),
        Command("redo", tr("Redo"), _redo, "Ctrl+Shift+Z Ctrl+Y", "redo", _can_redo),
        None,
        Command("add", tr("Add a beat on the nearest peak"), lambda c: _add(c, exact=False), "A Ins"),
        Command("add-exact", tr("Add a beat exactly at the cursor"), lambda c: _add(c, exact=True), "Shift+A"),
        Command("move", tr("Move the beat to the nearest peak"), lambda c: _move(c, exact=False), "M"),
        Command("move-exact", tr("Move the beat exactly to the cursor"), lambda c: _move(c, exact=True), "Shift+M"),
        Command("nudge-back", tr("Nudge one sample earlier"), lambda c: c.bench.editor.nudge(-1), ", Alt+Left"),
        Command("nudge-on", tr("Nudge one sample later"), lambda c: c.bench.editor.nudge(1), ". Alt+Right"),
        Menu("label", tr("Label"), [*labels]),
        Command("comment", tr("Comment…"), lambda c: c.page.event_prompts.comment(), "C"),
        Command("delete", tr("Delete the selection"), lambda c: c.bench.editor.delete_selection(), "Del Backspace"),
        None,
        Command(
            "range-start",
            tr("Start a range or caliper at the cursor"),
            lambda c: c.bench.editor.set_edge(start=True),
            "I",
        ),
        Command("range-end", tr("End it at the cursor"), lambda c: c.bench.editor.set_edge(start=False), "O"),
        Command("extend-back", tr("Extend the range left"), lambda c: c.bench.navigator.extend_range(-1), "Shift+Left"),
        Command("extend-on", tr("Extend the range right"), lambda c: c.bench.navigator.extend_range(1), "Shift+Right"),
        Command("deselect", tr("Select nothing"), lambda c: c.bench.selection.clear(), "Esc"),
        None,
        Command("mark", tr("Mark the range as an artefact"), lambda c: _mark(c, on_all=False), "X"),
        Command("mark-all", tr("Mark it on all channels"), lambda c: _mark(c, on_all=True), "Shift+X"),
        Command("mark-phase", tr("Mark it as a phase…"), lambda c: c.page.event_prompts.mark_phase(), "P"),
    ]


def track_menu() -> MenuItems:
    return [
        Command("track-new", tr("New…"), lambda c: c.page.entry_prompts.new_track(), "Ctrl+N"),
        _on_track("track-copy", tr("Copy…"), lambda c: c.page.entry_prompts.copy_track()),
        _on_track("track-rename", tr("Rename…"), lambda c: c.page.entry_prompts.rename_track(), "F2"),
        _on_track("track-link", tr("Choose its signal…"), lambda c: c.page.entry_prompts.link_track()),
        _on_track("track-restore", tr("Restore first state…"), lambda c: c.page.entry_prompts.restore_first_state()),
        _on_track("track-delete", tr("Delete the track"), lambda c: c.bench.editor.delete_track()),
        None,
        Command("update-results", tr("Bring all results up to date"), lambda c: c.page.update_results(), "F5"),
        None,
        Command("track-next", tr("Edit the next track"), lambda c: c.bench.navigator.step_track(1), "T"),
        Command("track-previous", tr("Edit the previous track"), lambda c: c.bench.navigator.step_track(-1), "Shift+T"),
    ]


def _next_doubt(context: CommandContext) -> None:
    context.page.show_panel("doubts")
    context.bench.questions.next_doubt()


def _show_details(context: CommandContext) -> None:
    _compare(context)
    context.page.panel("compare", ComparisonPanel).show_details()


def _show_sensors(context: CommandContext) -> None:
    from beatmark.gui.dialogs.sensors import SensorsWindow

    SensorsWindow(context.page, context.bench.document, context.bench.comparisons).show()


def _panel(name: str, text: str, keys: str) -> Command:
    return Command(name, text, lambda c: c.page.show_panel(name), keys)


def _order(order: Order, keys: str) -> Command:
    return _in_gallery(
        f"gallery-{order}",
        order_titles()[order],
        lambda c: c.bench.gallery.set_order(order),
        keys,
        checked=lambda c: c.bench.gallery.order is order,
    )


def _split_off(context: CommandContext) -> None:
    context.bench.gallery.split_off()
    context.page.show_panel("shapes")


def _gallery_menu() -> MenuItems:
    return [
        _in_gallery(
            "gallery-all", tr("Select the screen, then all"), lambda c: c.bench.gallery.grid.select_more(), "Ctrl+A"
        ),
        _in_gallery("gallery-split", tr("Split off as a group"), _split_off, "Ctrl+X"),
        None,
        *(_order(order, keys) for order, keys in _ORDER_KEYS.items()),
        None,
        _in_gallery("gallery-next", tr("Next shape or label"), lambda c: c.bench.gallery.open_next(1), "Shift+PgDown"),
        _in_gallery(
            "gallery-previous", tr("Previous shape or label"), lambda c: c.bench.gallery.open_next(-1), "Shift+PgUp"
        ),
    ]


def _blind(name: str, text: str, run: Callable[[BlindReading], None], *, while_blind: bool = True) -> Command:
    def is_enabled(bench: Workbench) -> bool:
        return (bench.document.blind_reading is not None) == while_blind

    return Command(
        f"blind-{name}", text, lambda c: run(BlindReading(c.window, c.documents, c.page)), enabled=is_enabled
    )


def review_menu() -> MenuItems:
    blind: MenuItems = [
        _blind("begin", tr("Begin a blind reading…"), BlindReading.begin, while_blind=False),
        _blind("finish", tr("Finish the blind reading…"), BlindReading.finish),
        _blind("give-up", tr("Give up the blind reading…"), BlindReading.give_up),
    ]
    return [
        Command("doubt-next", tr("Next doubt"), _next_doubt, "J", "doubt"),
        Command("doubt-previous", tr("Previous doubt"), lambda c: c.bench.questions.previous_doubt(), "K"),
        Command("take-fix", tr("Take the fix or proposal"), lambda c: c.bench.questions.take_fix(), "Return Enter"),
        Command("correct", tr("Correct as it is"), lambda c: c.bench.questions.find_correct(), "Space"),
        None,
        *event_commands(),
        None,
        Command("compare", tr("Compare"), _compare, "Ctrl+D", "compare"),
        Command("disagreement-next", tr("Next disagreement"), lambda c: c.bench.questions.step_disagreement(1), "D"),
        Command(
            "disagreement-previous",
            tr("Previous disagreement"),
            lambda c: c.bench.questions.step_disagreement(-1),
            "Shift+D",
        ),
        Command("why", tr("Why this beat, or why none?"), _why, "?"),
        Command("details", tr("Details and report…"), _show_details),
        Command("sensors", tr("Which sensors are needed…"), _show_sensors),
        Menu("blind", tr("Blind second reading"), blind),
        None,
        Menu("in-gallery", tr("Gallery"), _gallery_menu()),
        Command("member-next", tr("Next beat of the group"), lambda c: c.bench.navigator.step_group(1), "W"),
        Command(
            "member-previous", tr("Previous beat of the group"), lambda c: c.bench.navigator.step_group(-1), "Shift+W"
        ),
        Command(
            "find-like",
            tr("Find beats like the selected one"),
            lambda c: c.page.panel("shapes", ShapesPanel).find_like(),
            "Ctrl+F",
        ),
        Command("span-next", tr("Next artefact or phase"), lambda c: c.bench.navigator.step_span(1), "E"),
        Command(
            "span-previous", tr("Previous artefact or phase"), lambda c: c.bench.navigator.step_span(-1), "Shift+E"
        ),
        None,
        _panel("doubts", tr("Doubts"), "Ctrl+1"),
        _panel("shapes", tr("Shapes"), "Ctrl+2"),
        _panel("rhythm", tr("Rhythm"), "Ctrl+3"),
        _panel("events", tr("Events"), "Ctrl+7"),
        _panel("artefacts", tr("Artefacts"), "Ctrl+4"),
        _panel("results", tr("Results"), "Ctrl+5"),
        _panel("history", tr("History"), "Ctrl+6" if sys.platform == "darwin" else "Ctrl+H Ctrl+6"),  # Cmd+H hides
    ]
