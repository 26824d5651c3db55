"""Opening the demo, with its comparison and its guide."""

from PySide6.QtGui import QAction

from beatmark.gui.dialogs.waiting import wait_for
from beatmark.gui.panels.demo_guide import DemoGuide
from beatmark.gui.shell.commands.command import CommandContext
from beatmark.gui.widgets.translation import tr


def open_demo(context: CommandContext) -> None:
    from beatmark.demo import prepare_demo

    text = tr("Simulating a recording, detecting and fusing…")
    if context.documents.open(wait_for(context.window, text, lambda task: prepare_demo(task.report), cancellable=True)):
        show_demo_comparison(context)


def show_demo_comparison(context: CommandContext) -> None:
    from beatmark import demo

    def run_command(name: str) -> None:
        action = context.window.findChild(QAction, name)
        assert action is not None
        action.trigger()

    page, b = context.page, context.bench
    b.comparisons.choose(reference_id=demo.REFERENCE_ID, test_ids=demo.FUSION_IDS, rules=demo.RULES)
    for channel in b.document.recording.channels:
        b.setup.set_channel_hidden(channel.key, hidden=channel.key[0] not in demo.SHOWN_SIGNALS)
    if b.document.track(demo.AUTO_ID) is not None:
        b.selection.activate(demo.AUTO_ID)
    page.show_panel("compare")
    b.viewport.go_to(demo.ARMS_RAISED_S, span_s=demo.SPAN_S)
    for earlier in page.findChildren(DemoGuide):
        earlier.dismiss.click()
    page.add_bar(DemoGuide(b.document, b.selection, b.comparisons, b.questions, run_command))
