"""A part of the panel that is one program's own."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from . import _wire
from ._names import LAYER, path_of_layer
from ._session import Session
from .buttons import Presses
from .canvas import Canvas, ReadOnlyProperty, WritableProperty
from .errors import InvalidArgument, NotFound

if TYPE_CHECKING:
    from typing_extensions import Self

#: The display's property and its signature, by the name that a layer borrows it under.
BORROWABLE = {"backlight": ("Backlight", "i"), "inverted": ("Inverted", "b"), "power": ("Power", "b")}


class Layer(Canvas):
    """It has its own origin, and clips to itself. `Display.layer` makes one; a `with` block removes it at its end."""

    x = WritableProperty[int]("X", "i")
    y = WritableProperty[int]("Y", "i")
    z = WritableProperty[int]("Z", "i")
    visible = WritableProperty[bool]("Visible", "b")
    transparent = WritableProperty[bool]("Transparent", "b")
    screen = WritableProperty[str]("Screen", "s")
    timeout = WritableProperty[int]("Timeout", "i")
    screen_order = WritableProperty[int]("ScreenOrder", "i")
    screen_seconds = WritableProperty[int]("ScreenSeconds", "i")
    owner = ReadOnlyProperty[int]("Owner")
    takes_buttons = ReadOnlyProperty[bool]("TakesButtons")
    taken_buttons = ReadOnlyProperty[list[str]]("TakenButtons")

    def __init__(self, session: Session, name: str) -> None:
        super().__init__(session, path_of_layer(name), LAYER)
        self.name = name

    def take_buttons(self, *buttons: str) -> Presses:
        """The presses that this layer gets. They go to it, while it shows, until the result is closed.

        If buttons are named it takes only those, and the others keep their usual effect.
        """
        names = frozenset(_wire.text("A button's name", button) for button in buttons)
        return Presses(self._session, self._path, names or None)

    def borrow(self, *, backlight: int | None = None, inverted: bool | None = None, power: bool | None = None) -> None:
        """Changes the display's settings for as long as this layer exists, also if the program is killed."""
        given = {"backlight": backlight, "inverted": inverted, "power": power}
        loans = {
            name: _wire.typed(name, signature, given[setting])
            for setting, (name, signature) in BORROWABLE.items()
            if given[setting] is not None
        }
        for name, value in loans.items():
            self._set_loan(name, value)

    def give_back(self, *settings: Literal["backlight", "inverted", "power"]) -> None:
        """Ends the loans of these settings, or of all."""
        for setting in settings:
            if setting not in BORROWABLE:
                raise InvalidArgument(f'{setting!r} cannot be borrowed. Name "backlight", "inverted" or "power".')
        for name in settings or BORROWABLE:
            self._set_loan(BORROWABLE[name][0], None)

    def remove(self) -> None:
        """Uncovers what lies beneath. It is no error if the layer has gone already, and waits for no daemon."""
        self._session.abandon_layer(self._path, removes=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self._session.notice_fork()
        record = self._session.shown.layers.get(self._path)
        # A forked child leaves the block too, while its parent is still inside.
        self._session.abandon_layer(self._path, removes=not (record and record.is_inherited))

    def __repr__(self) -> str:
        return f"<ks0108.Layer {self.name!r}>"

    def _get(self, name: str) -> Any:
        try:
            return super()._get(name)
        except NotFound:
            # One that has timed out comes back with the next drawing, which may need its size.
            if record := self._session.shown.layers.get(self._path):
                return record.value(name)
            raise

    def _set_loan(self, name: str, value: _wire.Variant | None) -> None:
        self._session.show(lambda link: self._session.shown.set_loan(link, self._path, name, value))
