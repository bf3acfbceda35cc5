"""Waiting for presses of the buttons."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from ._link import Link
from ._listeners import Listener
from ._names import ROOT
from ._session import Session
from .errors import Error

if TYPE_CHECKING:
    from typing_extensions import Self


class Presses:
    """The names of the buttons that are pressed from now on, in order: up, down, left, right, enter or back.

    With `long_press` in the pin map there are enter-long and back-long too. One thread can wait here while another draws.
    """

    def __init__(self, session: Session, path: str, buttons: frozenset[str] | None = None) -> None:
        self._session = session
        self._listener = Listener(path, buttons)
        session.show(self._begin)

    def wait(self, timeout: float | None = None) -> str | None:
        """The next press, or None after `timeout` seconds. 0 only looks."""
        listener = self._listener
        self._session.notice_fork()
        listener.is_inherited = False
        if listener.is_open:
            self._session.wait_until(lambda: bool(listener.presses) or not listener.is_open, timeout)
        if not listener.is_open:
            raise Error("These presses are closed. Wait inside their `with` block, or ask for them again.")
        return listener.presses.popleft() if listener.presses else None

    def close(self) -> None:
        """Stops listening, and gives back the buttons if they were taken."""
        self._session.notice_fork()
        self._listener.is_open = False
        if not self._listener.is_inherited:
            with suppress(Error):
                self._session.attempt(lambda _link: None)

    def __iter__(self) -> Iterator[str]:
        while self._listener.is_open and (button := self.wait()):
            yield button

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def __del__(self) -> None:
        """As after a `break` from `for button in layer.take_buttons()`."""
        was_active = self._listener.is_open and not self._listener.is_inherited
        self._listener.is_open = False
        if was_active and not sys.is_finalizing():
            self._session.catch_up()

    def _begin(self, link: Link) -> None:
        shown, path = self._session.shown, self._listener.path
        self._listener.is_open = True
        shown.listeners.add(self._listener)
        try:
            shown.listen(link)
            has_timed_out = path in shown.layers and not shown.layers[path].is_there
            if path != ROOT and not has_timed_out:
                shown.listeners.take_buttons_of(link, path)
        except BaseException:
            self._listener.is_open = False
            raise
