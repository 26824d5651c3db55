"""Work that is done later: on a timer, or on a thread with its outcome delivered on the window's."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import Any, Self, TypeVar
from weakref import WeakMethod

from PySide6.QtCore import QCoreApplication, QEvent, QEventLoop, QObject, Qt, QTimer, Signal

from beatmark.gui.state.part import StatePart
from beatmark.model.errors import CancelledError
from beatmark.plugin.worker import call_in_worker

_Result = TypeVar("_Result")
_Slot = Callable[[Any], object]
_OWN_PROCESS_FROM_S = 2 * 3600
_PICTURE_FIRST_S = 0.3  # starting a process would slow the drawing of whatever asked for it


class Task(StatePart):
    """`work` gets the task, to report `progressed` and to watch `cancel`. After `stop`, nothing is delivered."""

    progressed = Signal(float)
    succeeded = Signal(object)
    failed = Signal(object)
    _ended = Signal(object, object)

    def __init__(self, parent: QObject, work: Callable[["Task"], object]) -> None:
        super().__init__(parent)
        self.cancel = threading.Event()
        self._stopped = False
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._thread = threading.Thread(target=self._run, args=(work,), daemon=True)

    def start(self, succeeded: _Slot, failed: _Slot | None = None, progressed: _Slot | None = None) -> Self:
        for signal, slot in ((self.succeeded, succeeded), (self.failed, failed), (self.progressed, progressed)):
            if slot is not None:
                signal.connect(slot)
        self._thread.start()
        return self

    def report(self, share_done: float) -> None:
        """Report progress, and give the work a place at which to be cancelled."""
        if self.cancel.is_set():
            raise CancelledError("The work was cancelled.")
        self.progressed.emit(share_done)

    def call(self, function: Callable[..., _Result], *arguments: object, length_s: float) -> _Result:
        """Call with a way to report progress. On a long signal that happens in a process, or painting would stutter."""
        if length_s < _OWN_PROCESS_FROM_S:
            return function(*arguments, self.report)
        self.cancel.wait(_PICTURE_FIRST_S)
        return call_in_worker(function, *arguments, on_progress=self.report)

    def stop(self, *, wait: bool = False) -> None:
        self._stopped = True
        self.cancel.set()
        if wait and self._thread.is_alive():
            self._thread.join()

    def _run(self, work: Callable[["Task"], object]) -> None:
        outcome: tuple[object, Exception | None]
        try:
            outcome = work(self), None
        except Exception as error:
            outcome = None, error
        self._ended.emit(*outcome)

    def _deliver(self, result: object, error: Exception | None) -> None:
        self._thread.join()
        self.deleteLater()
        if not self._stopped:
            self.succeeded.emit(result) if error is None else self.failed.emit(error)


@dataclass(frozen=True)
class _Order:
    work: Callable[[], object]
    ended: _Slot


class Follower(StatePart):
    """Does a short piece of work after each edit, on one thread that stays. Only the latest is delivered.

    Starting a `Task` each time would take the window's thread ten times as long.
    """

    _ended = Signal(object, object)

    def __init__(self, parent: QObject, delay_s: float) -> None:
        super().__init__(parent)
        self._delay_s = delay_s
        self._orders: SimpleQueue[_Order | None] = SimpleQueue()
        self._thread: threading.Thread | None = None
        self._latest: _Order | None = None
        self._closed = False
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._latest is not None

    def start(self, work: Callable[[], object], ended: Callable[[Future[Any]], object]) -> None:
        """`ended` is given the outcome, on the window's thread."""
        if not self._closed:
            self._latest = _Order(work, ended)
            self._orders.put(self._latest)
            if self._thread is None:
                self._thread = threading.Thread(target=self._run, name="follower", daemon=True)
                self._thread.start()

    def call_off(self) -> None:
        self._latest = None

    def close(self) -> None:
        self._closed, self._latest = True, None
        self._orders.put(None)
        if self._thread is not None:
            self._thread.join()

    def _run(self) -> None:
        order = None
        while not self._closed:
            try:
                order = self._orders.get(timeout=None if order is None else self._delay_s)
            except Empty:
                if order is not None and order is self._latest:
                    self._ended.emit(order, _outcome_of(order.work))
                order = None

    def _deliver(self, order: _Order, outcome: Future[Any]) -> None:
        if order is self._latest:
            self._latest = None
            order.ended(outcome)


def _outcome_of(work: Callable[[], object]) -> Future[object]:
    outcome = Future[object]()
    try:
        outcome.set_result(work())
    except Exception as error:
        outcome.set_exception(error)
    return outcome


class Soon(StatePart):
    """Acts once the event in hand has been dealt with and before the next picture, however often it was asked."""

    _asked = Signal()
    _in_own_turn = False

    @classmethod
    @contextmanager
    def in_own_turn(cls) -> Iterator[None]:
        """Around the showing of a job's results, which is long enough without what follows from it."""
        before, cls._in_own_turn = cls._in_own_turn, True
        try:
            yield
        finally:
            cls._in_own_turn = before

    def __init__(self, owner: QObject, action: Callable[[], object]) -> None:
        super().__init__(owner)
        self._action, self._due = WeakMethod(action), False  # a method of the owner, which must be free to go
        self._asked.connect(self._act, Qt.ConnectionType.QueuedConnection)

    def ask(self) -> None:
        if not self._due:
            self._due = True
            QTimer.singleShot(1, self, self._act) if self._in_own_turn else self._asked.emit()

    def act_now(self) -> None:
        self._due = False
        if action := self._action():
            action()

    def _act(self) -> None:
        if self._due:
            self.act_now()


def stop_tasks(owner: QObject) -> None:
    for task in owner.findChildren(Task):
        task.stop(wait=True)
    for follower in owner.findChildren(Follower):
        follower.close()


def has_work(owner: QObject) -> bool:
    return bool(owner.findChildren(Task)) or any(each.busy for each in owner.findChildren(Follower))


def wait_for_tasks(owner: QObject) -> None:
    while has_work(owner):
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.AllEvents)
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        time.sleep(0.005)


def let_window_turn() -> None:
    """Between the steps of long work on the window's thread. Keys and clicks wait in the queue."""
    QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)


def timer(owner: QObject, interval_ms: int, action: Callable[[], object], *, repeating: bool = False) -> QTimer:
    """A repeating timer runs from now on. Any other acts once, an interval after it was last started."""
    made = QTimer(owner, singleShot=not repeating, interval=interval_ms)
    made.timeout.connect(action)
    if repeating:
        made.start()
    return made
