"""Waiting for presses of the buttons."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from ._advice import DaemonLost
from ._link import Link
from ._names import LAYER
from ._session import RETRY_INTERVAL, Session
from .errors import Error

if TYPE_CHECKING:
    from typing_extensions import Self


class Presses:
    """The names of the buttons that are pressed from now on, in order: up, down, left, right, enter or back.

    It has a connection of its own, so one thread can wait here while another draws.
    """

    def __init__(self, session: Session, path: str, interface: str) -> None:
        self._session = session
        self._path = path
        self._interface = interface
        self._is_closed = False
        self._link: Link | None = session.persist(self._connect)

    def wait(self, timeout: float | None = None) -> str | None:
        """The next press, or None after `timeout` seconds. 0 only looks."""
        deadline = None if timeout is None else time.monotonic() + timeout
        while not self._is_closed:
            try:
                self._link = self._link or self._session.attempt(self._connect)
                signal = self._link.next_signal(deadline)
                return None if signal is None else str(signal[0])
            except DaemonLost:
                self._drop_link()
                if not self._session.waits:
                    raise
            left = RETRY_INTERVAL if deadline is None else deadline - time.monotonic()
            if left <= 0:
                return None
            time.sleep(min(left, RETRY_INTERVAL))
        raise Error("These presses are closed. Wait inside their `with` block, or ask for them again.")

    def close(self) -> None:
        """Stops listening, and gives back the buttons if they were taken."""
        self._is_closed = True
        if self._link and self._interface == LAYER:
            # Leaving D-Bus would do it too, but only some time after this returns.
            with suppress(Error):
                self._link.call(self._path, LAYER, "ReleaseButtons")
        self._drop_link()

    def __iter__(self) -> Iterator[str]:
        while not self._is_closed and (button := self.wait()):
            yield button

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def _connect(self, drawing_link: Link) -> Link:
        # If the daemon is a new one, this makes the session notice, and make its layers again.
        drawing_link.ping()
        link = Link(drawing_link.location, may_start=False)
        try:
            link.subscribe(self._path, self._interface, "ButtonPressed")
            if self._interface == LAYER:
                link.call(self._path, LAYER, "TakeButtons")
        except BaseException:
            link.close()
            raise
        return link

    def _drop_link(self) -> None:
        if self._link:
            self._link.close()
        self._link = None
