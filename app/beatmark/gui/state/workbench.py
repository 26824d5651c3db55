"""Making the parts of one open recording's state. Only the shell sees them all; it hands each widget its own."""

from beatmark.editing.session import Session
from beatmark.gui import state
from beatmark.gui.state.doubts import DoubtList
from beatmark.gui.state.event_walk import EventWalk
from beatmark.gui.state.gallery import Gallery
from beatmark.gui.state.paging import Paging
from beatmark.gui.state.part import StatePart
from beatmark.gui.state.plugin_results import PluginResults
from beatmark.gui.state.readout import Readout
from beatmark.gui.state.seen import SeenSegments
from beatmark.gui.state.settings import UserSettings
from beatmark.gui.state.shape_groups import ShapeGroups
from beatmark.gui.state.why import Why


class Workbench(StatePart):
    def __init__(self, session: Session) -> None:
        super().__init__()
        stored = UserSettings(session.folder).read()
        # Slots run in the order of connecting, so each part follows an edit before later parts and widgets do.
        self.status = status = state.StatusMessages(self)
        self.document = document = state.Document(session, status, self)
        self.viewport = viewport = state.Viewport(document, stored)
        self.setup = setup = state.ChannelSetup(document, stored)
        self.selection = selection = state.Selection(document, viewport, setup, stored)
        self.comparisons = comparisons = state.Comparisons(document, stored)
        self.editor = state.Editor(document, viewport, setup, selection, status)
        self.navigator = navigator = state.Navigator(document, viewport, setup, selection, status)
        self.doubts = DoubtList(document, setup, selection)
        self.questions = state.Questions(document, viewport, selection, comparisons, self.doubts, navigator, status)
        self.why = Why(document, viewport, setup, selection, comparisons, self.questions)
        self.paging = Paging(document, viewport, setup, selection, self.questions, stored)
        self.shape_groups = groups = ShapeGroups(document, selection)
        self.gallery = Gallery(document, viewport, setup, selection, self.questions, self.paging, groups, status)
        for signal in self.paging.toggled, self.paging.turned, self.gallery.toggled:
            signal.connect(self.questions.stop_waiting)
        self.seen = SeenSegments(document, viewport, selection, self.paging)
        self.event_walk = EventWalk(document, viewport, selection, status)
        self.readout = Readout(document, viewport, setup, selection)
        self.plugin_results = PluginResults(document, setup, selection, comparisons, navigator, status)

    def remember(self) -> None:
        """Store how the recording is shown, for the next opening."""
        parts = (self.viewport, self.setup, self.selection, self.comparisons, self.paging, self.seen)
        stored = {key: value for part in parts for key, value in part.to_json().items()}
        UserSettings(self.document.folder).update(**stored)
