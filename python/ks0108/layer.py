"""A part of the panel that is one program's own."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from . import _wire
from ._advice import DaemonLost
from ._names import LAYER, path_of_layer
from ._session import Session
from .buttons import Presses
from .canvas import Canvas, Reading, Setting
from .errors import NotFound

if TYPE_CHECKING:
    from typing_extensions import Self


class Layer(Canvas):
    """It has its own origin, and clips to itself. `Display.layer` makes one; a `with` block removes it at its end."""

    x = Setting[int]("X", "i")
    y = Setting[int]("Y", "i")
    z = Setting[int]("Z", "i")
    visible = Setting[bool]("Visible", "b")
    transparent = Setting[bool]("Transparent", "b")
    screen = Setting[str]("Screen", "s")
    timeout = Setting[int]("Timeout", "i")
    owner = Reading[int]("Owner")
    takes_buttons = Reading[bool]("TakesButtons")

    def __init__(self, session: Session, name: str) -> None:
        super().__init__(session, path_of_layer(name), LAYER)
        self.name = name

    def take_buttons(self) -> Presses:
        """The presses that this layer gets. They go to it, while it shows, until the result is closed."""
        return Presses(self._session, self._path, LAYER)

    def remove(self) -> None:
        """Uncovers what lies beneath. It is no error if the layer has gone already, and waits for no daemon."""
        self._session.blueprints.pop(self.name, None)
        with suppress(NotFound, DaemonLost):
            self._session.attempt(lambda link: link.call(self._path, LAYER, "Remove"))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.remove()

    def __repr__(self) -> str:
        return f"<ks0108.Layer {self.name!r}>"

    def _set(self, name: str, value: _wire.Variant) -> None:
        super()._set(name, value)
        if blueprint := self._session.blueprints.get(self.name):
            blueprint.settings[name] = value
