"""The list of channels and tracks: what is shown, and which track is being edited."""

from PySide6.QtCore import QPoint, QPointF, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from beatmark.editing.plugin_runs import describe_result
from beatmark.gui.lanes.symbols import paint_mark, track_mark
from beatmark.gui.panels.outline import outline
from beatmark.gui.panels.panel import Panel
from beatmark.gui.state import ChannelSetup, Document, Selection
from beatmark.gui.widgets.controls import button, check_state, heading, lay_out, named, plain_label, show_text, tooltip
from beatmark.gui.widgets.theme import current_theme, translucent
from beatmark.gui.widgets.translation import tr, tr_message, tr_number
from beatmark.gui.widgets.wrapping import WrappingTree
from beatmark.model.blindness import blindness_text
from beatmark.model.entries import Attribute, Unreadable
from beatmark.model.provenance import how_made
from beatmark.model.staleness import stale_results, stale_warnings
from beatmark.model.tracks import Track


class EntriesPanel(Panel):
    menu_wanted = Signal(QPoint, bool)  # True for a track's menu
    update_wanted = Signal()

    def __init__(self, document: Document, setup: ChannelSetup, selection: Selection) -> None:
        super().__init__(setup.lanes_changed, selection.track_changed)
        self._document, self._setup, self._selection = document, setup, selection
        self.tree = named(WrappingTree(), tr("Channels and tracks"))
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(12)
        self.tree.setRootIsDecorated(False)
        self.tree.setItemsExpandable(False)
        self.tree.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)  # bold says which track is being edited
        self.tree.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.stale = plain_label(style="problem")
        self.update_button = button(tr("Update all"), self.update_wanted.emit)
        lay_out(
            self.column,
            heading(tr("Channels and tracks")),
            self.tree,
            self.stale,
            self.update_button,
            margins=(6, 8, 4, 6),
        )
        self._items: dict[object, QTreeWidgetItem] = {}  # by channel key or track id
        self._titles: dict[object, str] = {}
        self._outline: object = None
        self._entries_as: object = None
        self._states_as: object = None
        self._shown_as: object = None
        document.edited.connect(self._follow_edit)
        self.tree.tip_wanted.connect(self._describe_tracks)
        self.tree.itemChanged.connect(self._on_ticked)
        self.tree.itemActivated.connect(self._on_chosen)
        self.tree.itemClicked.connect(self._on_clicked)
        self.tree.customContextMenuRequested.connect(self._on_menu)
        self._just_ticked = False

    def refresh(self) -> None:
        recording, setup, active = self._document.recording, self._setup, self._selection.active_track
        self._shown_as = self._document.scene.outline, stale_results(recording)
        if (shown := (self._document.scene.outline, list(setup.order), current_theme())) != self._entries_as:
            self._entries_as, self._states_as = shown, None
            self._update_outline()
        hidden = [setup.style(key).hidden for key in setup.order], set(setup.hidden_tracks)
        if (states := (active and active.id, hidden, stale_results(recording))) != self._states_as:
            self._states_as = states
            with QSignalBlocker(self.tree):
                self._update_states()

    def _follow_edit(self) -> None:
        if (self._document.scene.outline, stale_results(self._document.recording)) != self._shown_as:
            self.refresh_if_shown()

    def _update_outline(self) -> None:
        recording, rows = self._document.recording, outline(self._document.scene, self._setup.order)
        broken = [entry for entry in recording.entries.values() if isinstance(entry, Unreadable)]
        self.tree.blockSignals(True)
        if (shown := (rows, broken, current_theme())) != self._outline:
            self._outline, scrolled = shown, self.tree.verticalScrollBar().value()
            self.tree.clear()
            self._items, self._titles = {}, {row.key: row.title for row in rows}
            for row in rows:
                item = self._items[row.key] = QTreeWidgetItem(self._items.get(row.under, self.tree.invisibleRootItem()))
                if isinstance(row.key, str):
                    track = recording.track(row.key)
                    item.setIcon(0, _mark_icon(track, self._document.scene.mark_number(track) if row.under else 0))
            for entry in broken:
                item = QTreeWidgetItem(self.tree, [f"{entry.id} ({tr('broken') if entry.present else tr('missing')})"])
                item.setFlags(Qt.ItemFlag.NoItemFlags)
                item.setToolTip(0, tooltip(tr_message(entry.problem)))
            self.tree.expandAll()
            self.tree.verticalScrollBar().setValue(scrolled)
        self.tree.blockSignals(False)

    def _update_states(self) -> None:
        setup, active = self._setup, self._selection.active_track
        stale = stale_warnings(self._document.recording)
        show_text(self.stale, tr("⚠ Results out of date: {0}", len(stale)) if stale else "", style="problem")
        self.stale.setToolTip(tooltip("\n".join(map(tr, stale.values()))))
        self.update_button.setVisible(bool(stale))
        for key, item in self._items.items():
            warning = stale.get(key[0] if isinstance(key, tuple) else str(key), "")
            flag, why = "⚠ " * bool(warning), f"{tr(warning)}\n" * bool(warning)
            hidden = setup.style(key).hidden if isinstance(key, tuple) else key in setup.hidden_tracks
            item.setCheckState(0, check_state(not hidden))
            if isinstance(key, str) and (track := self._document.track(key)):
                font = item.font(0)
                font.setBold(track is active)
                item.setFont(0, font)
                item.setText(0, flag + self._titles[key] + " ✎" * (track is active))
            elif isinstance(key, tuple):
                channel = self._document.scene.channels[key]
                item.setText(0, flag + self._titles[key])
                item.setToolTip(0, tooltip(f"{why}{key[0]}\n{tr_number(f'{channel.rate_hz:g}')} Hz, {channel.unit}"))

    def _describe_tracks(self) -> None:
        stale = stale_warnings(self._document.recording)
        with QSignalBlocker(self.tree.model()):  # or the items would be measured and painted again
            for track in (track for track in self._document.recording.tracks if track.id in self._items):
                why = f"{tr(stale[track.id])}\n" if track.id in stale else ""
                self._items[track.id].setToolTip(0, tooltip(why + _about(track)))

    def _key_of(self, item: QTreeWidgetItem | None) -> object:
        return next((key for key, known in self._items.items() if known is item), None)

    def _on_ticked(self, item: QTreeWidgetItem) -> None:
        key, hidden = self._key_of(item), item.checkState(0) is Qt.CheckState.Unchecked
        self._just_ticked, self._states_as = True, None
        if isinstance(key, tuple):
            self._setup.set_channel_hidden(key, hidden=hidden)
        elif isinstance(key, str):
            self._setup.set_tracks_hidden(key, hidden=hidden)

    def _on_clicked(self, item: QTreeWidgetItem) -> None:
        if not self._just_ticked:
            self._on_chosen(item)
        self._just_ticked = False
        self.hand_keys_back()

    def _on_chosen(self, item: QTreeWidgetItem | None) -> None:
        key = self._key_of(item)
        if isinstance(key, tuple):
            self._setup.make_current(self._document.scene.channels[key])
        elif isinstance(key, str):
            self._selection.activate(key)

    def _on_menu(self, place: QPoint) -> None:
        item = self.tree.itemAt(place)
        self._on_chosen(item)
        self.menu_wanted.emit(self.tree.viewport().mapToGlobal(place), not isinstance(self._key_of(item), tuple))


def _about(track: Track) -> str:
    lines = [tr(describe_result(track)), track.comment, tr(how_made(track)) * (Attribute.PLUGIN in track.attributes)]
    lines.append(tr(blindness_text(track)))
    return "\n".join(filter(None, [*lines, track.locked_reason, tr("Click to edit this track.")]))


def _mark_icon(track: Track, number: int) -> QIcon:
    theme, pixmap = current_theme(), QPixmap(48, 48)
    pixmap.setDevicePixelRatio(3)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        if track.role.holds_points:
            paint_mark(painter, QPointF(8, 8), track_mark(theme, number))
        else:
            colour = theme.span_colour(track.role)
            painter.setPen(QColor(colour))
            painter.setBrush(translucent(colour, 70))
            painter.drawRect(2, 4, 12, 8)
    return QIcon(pixmap)
