"""Outliving the daemon: waiting for it to return, and then having all that this program showed restored."""

from __future__ import annotations

import logging
import os
import signal
import threading
import time
import weakref
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from ._advice import BusLost, DaemonLost
from ._link import Link
from ._shown import Shown
from ._socket import Socket, signals_blocked
from .errors import Error

Outcome = TypeVar("Outcome")

# In seconds. A D-Bus that has gone cannot say when it is back.
RETRY_INTERVAL = 0.25
# In seconds. Nothing says when the program closes the descriptor.
DESCRIPTOR_INTERVAL = 5

log = logging.getLogger("ks0108")


class Session:
    """Threads may share one. Once it shows something, a thread of its own watches the daemon between calls."""

    def __init__(self, link: Link) -> None:
        self.wait_policy = link.wait_policy
        self.shown = Shown()
        self._location = link.location
        self._link: Link | None = link
        #: Whether something has been shown. Until then there is no thread, and no signal is asked for.
        self._is_watching = False
        self._is_restored = False
        self._is_lost = False
        self._begin_in_this_process()
        _sessions.add(self)

    def call(self, path: str, interface: str, member: str, signature: str = "", *arguments: object) -> Any:
        return self.persist(lambda link: link.call(path, interface, member, signature, *arguments))

    def show(self, step: Callable[[Link], Outcome]) -> Outcome:
        """As `persist`, for a step that adds to `shown`."""
        self._is_watching = True
        return self.persist(step)

    def persist(self, step: Callable[[Link], Outcome]) -> Outcome:
        """Runs `step`. If the daemon goes before that has succeeded, runs it again when one is back."""
        has_warned = False
        while True:
            try:
                return self.attempt(step)
            except DaemonLost:
                if not self.wait_policy.waits:
                    raise
            if not has_warned:
                log.warning("ks0108d has stopped. Waiting for it to return.")
                has_warned = True
            with self.wait_policy.ended_by_interrupt():
                time.sleep(RETRY_INTERVAL)

    def attempt(self, step: Callable[[Link], Outcome]) -> Outcome:
        """Runs `step` on the daemon, or on a successor that is there already."""
        self.notice_fork()
        with self._lock:
            self._check_open()
            self._start_watcher()
            self._depth += 1
            try:
                with suppress(DaemonLost):
                    return self._run(step)
                return self._run(step)
            finally:
                self._depth -= 1
                with self._news:
                    self._news.notify_all()

    def catch_up(self) -> None:
        """Acts on what has changed, unless a call is under way, which will."""
        self.notice_fork()
        if self._lock.acquire(blocking=False):
            try:
                if not self._depth:
                    with suppress(Error):
                        self.attempt(lambda _link: None)
            finally:
                self._lock.release()

    def wait_until(self, has_happened: Callable[[], bool], timeout: float | None) -> bool:
        """For something that the daemon announces. Other threads can draw meanwhile."""

        def is_settled() -> bool:
            if has_happened():
                return True
            self._check_open()
            if self._is_lost and not self.wait_policy.waits:
                raise DaemonLost
            return False

        self.catch_up()
        with self._news:
            return self._news.wait_for(is_settled, timeout)

    def abandon_layer(self, path: str, *, removes: bool) -> None:
        """The layer is not made again. If there is no daemon, it is removed once there is one."""
        self.notice_fork()
        with self._lock:
            self.shown.layers.pop(path, None)
            if removes:
                self.shown.unwanted.add(path)
                with suppress(DaemonLost):
                    self.attempt(lambda link: self.shown.remove_layer(link, path))

    def close(self) -> None:
        self.notice_fork()
        self.wait_policy.is_closed = True
        with self._lock:
            self._drop_link()
        with self._news:
            self._news.notify_all()

    def notice_fork(self) -> None:
        """A child connects for itself, at its first call."""
        if self._process != os.getpid():
            self._begin_in_this_process()
            self._drop_link()
            self.shown.inherit()

    def __del__(self) -> None:
        self._drop_link()

    def _begin_in_this_process(self) -> None:
        self._process = os.getpid()
        self._lock = threading.RLock()
        #: How many calls are under way in the thread that has the lock. A signal handler can add one.
        self._depth = 0
        self._news = threading.Condition()
        self._has_watcher = False

    def _check_open(self) -> None:
        if self.wait_policy.is_closed:
            raise Error("This Display is closed. Draw inside its `with` block, or open another.")

    def _run(self, step: Callable[[Link], Outcome]) -> Outcome:
        try:
            link = self._prepared_link()
            self._is_lost = False
            try:
                return step(link)
            finally:
                # The watcher is not woken by what this thread has read. The step is done, so it must not be repeated.
                if self._is_watching:
                    with suppress(DaemonLost):
                        self.shown.keep_up(link)
                    self._is_lost = link.daemon is None
        except DaemonLost as error:
            self._is_lost = True
            if isinstance(error, BusLost):
                self._drop_link()
            elif self._link:
                self._link.daemon = None
            raise

    def _prepared_link(self) -> Link:
        link = self._link = self._link or Link(self._location, self.wait_policy)
        link.receive()
        if self._is_watching:
            self.shown.listen(link)
        if link.daemon is None:
            self._is_restored = False
            link.greet()
        if self._is_watching:
            if not self._is_restored:
                self.shown.restore(link)
                self._is_restored = True
            self.shown.keep_up(link)
        return link

    def _drop_link(self) -> None:
        link, self._link = self._link, None
        if link:
            link.socket.close()

    def _start_watcher(self) -> None:
        if self._is_watching and not self._has_watcher:
            self._has_watcher = True
            watcher = threading.Thread(target=_watch, args=[weakref.ref(self)], name="ks0108", daemon=True)
            # It inherits the mask, and so leaves all signals to the program. No thread can start while Python exits.
            with signals_blocked(set(signal.Signals)), suppress(RuntimeError):
                watcher.start()

    def _watch_once(self) -> Socket | None:
        """Returns the socket that will tell of the next change, if there is one."""
        with suppress(Error):
            self.attempt(lambda _link: None)
        link = self._link
        return link.socket if link else None


def _watch(reference: weakref.ref[Session]) -> None:
    """It holds the session only while it works, so that a Display that the program has dropped is closed."""
    while (session := reference()) and not session.wait_policy.is_closed:
        socket = session._watch_once()
        del session
        if socket:
            socket.wait(DESCRIPTOR_INTERVAL)
        else:
            time.sleep(RETRY_INTERVAL)


def _after_fork() -> None:
    # At once, or the child's copy of the socket would keep the parent's layers up after the parent has ended.
    for session in list(_sessions):
        session.notice_fork()


_sessions: weakref.WeakSet[Session] = weakref.WeakSet()
os.register_at_fork(after_in_child=_after_fork)
