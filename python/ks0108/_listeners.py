"""Who in this program waits for presses, and which buttons their layers take."""

from __future__ import annotations

from collections import deque
from contextlib import suppress

from ._link import Link
from ._names import LAYER, ROOT
from .errors import AccessDenied, NotFound

# Beyond this many that the program has not read, the oldest are dropped.
MOST_PRESSES = 1024


class Listener:
    def __init__(self, path: str, buttons: frozenset[str] | None) -> None:
        self.path = path
        #: None is all of them.
        self.buttons = buttons
        self.presses: deque[str] = deque(maxlen=MOST_PRESSES)
        self.is_open = True
        #: A forked child leaves the buttons to its parent, until it waits for one itself.
        self.is_inherited = False

    def hears(self, button: str) -> bool:
        return self.buttons is None or button in self.buttons


class Listeners:
    def __init__(self) -> None:
        self._all: list[Listener] = []
        #: What the daemon has been told, by the layer's path.
        self._taken: dict[str, frozenset[str] | None] = {}

    def add(self, listener: Listener) -> None:
        self._all = [*(other for other in self._all if other.is_open and other is not listener), listener]

    def paths(self) -> set[str]:
        return {listener.path for listener in self._active()}

    def hear(self, path: str, button: str) -> None:
        for listener in self._active():
            if listener.path == path and listener.hears(button):
                listener.presses.append(button)

    def inherit(self) -> None:
        self._taken = {}
        for listener in self._all:
            listener.is_inherited = True
            listener.presses.clear()

    def forget_taken(self, path: str | None = None) -> None:
        """For a layer, or a daemon, that is new. Buttons that are to be given up are still remembered."""
        for wanted in self.paths():
            if path in (None, wanted):
                self._taken.pop(wanted, None)

    def take_buttons(self, link: Link, absent: set[str]) -> None:
        """Tells the daemon of each change. `absent` are the paths of layers that have timed out."""
        for path in (self.paths() | set(self._taken)) - {ROOT} - absent:
            with suppress(AccessDenied, NotFound):
                self.take_buttons_of(link, path)

    def take_buttons_of(self, link: Link, path: str) -> None:
        choices = [listener.buttons for listener in self._active() if listener.path == path]
        if not choices:
            del self._taken[path]
            link.call(path, LAYER, "ReleaseButtons")
            return
        buttons = None if None in choices else frozenset(button for some in choices for button in some or ())
        if path not in self._taken or self._taken[path] != buttons:
            self._taken[path] = buttons
            if buttons is None:
                link.call(path, LAYER, "TakeButtons")
            else:
                link.call(path, LAYER, "TakeSomeButtons", "as", sorted(buttons))

    def _active(self) -> list[Listener]:
        return [listener for listener in self._all if listener.is_open and not listener.is_inherited]
