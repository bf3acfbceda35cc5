"""The panel as a whole: its bottom layer, its settings, screens, notifications and buttons."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from . import _wire
from ._blueprint import Blueprint
from ._link import Link
from ._location import Bus
from ._names import DISPLAY, LAYER, OBJECT_MANAGER, ROOT
from ._session import Session
from .buttons import Presses
from .canvas import Canvas, Reading, Setting
from .layer import Layer

if TYPE_CHECKING:
    from typing_extensions import Self


class Notification(NamedTuple):
    name: str
    text: str
    seconds: int
    #: The sender's user id, or -1.
    owner: int


class Display(Canvas):
    """Finds the daemon on the system bus, the session bus, or the private one of `ks0108d --simulate`.

    If the daemon stops later, a call waits until it is back. With `wait=False` it raises NotRunning instead.
    """

    model = Reading[str]("Model")
    healthy = Reading[bool]("Healthy")
    fonts = Reading[list[str]]("Fonts")
    screens = Reading[list[str]]("Screens")
    buttons = Reading[list[str]]("Buttons")
    power = Setting[bool]("Power", "b")
    inverted = Setting[bool]("Inverted", "b")
    backlight = Setting[int]("Backlight", "i")
    current_screen = Setting[str]("CurrentScreen", "s")
    screens_paused = Setting[bool]("ScreensPaused", "b")

    def __init__(self, bus: Bus | None = None, *, wait: bool = True) -> None:
        super().__init__(Session(Link.find(bus), waits=wait), ROOT, DISPLAY)

    @property
    def wait(self) -> bool:
        """Whether a call waits for a daemon that has stopped."""
        return self._session.waits

    @wait.setter
    def wait(self, wait: bool) -> None:
        self._session.waits = wait

    def close(self) -> None:
        """What was drawn stays, but for the layers that were made without `keep`."""
        self._session.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def layer(
        self,
        name: str,
        x: int = 0,
        y: int = 0,
        width: int | None = None,
        height: int | None = None,
        *,
        z: int = 0,
        screen: str | None = None,
        visible: bool | None = None,
        transparent: bool | None = None,
        timeout: int | None = None,
        keep: bool = False,
    ) -> Layer:
        """Makes a layer, by default as large as the display. One of the same name keeps its picture.

        It goes when this Display is closed or the program ends, unless `keep` is true.
        """
        settings: list[tuple[Setting[Any], object]] = [
            (Layer.screen, screen),
            (Layer.visible, visible),
            (Layer.transparent, transparent),
            (Layer.timeout, timeout),
        ]
        given = [(setting, value) for setting, value in settings if value is not None]
        place = [(Layer.x, x), (Layer.y, y), (Layer.z, z)]
        blueprint = Blueprint(
            name=_wire.text("A layer's name", name),
            width=self.width if width is None else _wire.whole("Width", width),
            height=self.height if height is None else _wire.whole("Height", height),
            settings={setting.name: setting.encode(value) for setting, value in [*place, *given]},
            is_bound=not keep,
        )
        self._session.persist(blueprint.build)
        self._session.blueprints[blueprint.name] = blueprint
        return Layer(self._session, blueprint.name)

    def layers(self) -> dict[str, Layer]:
        """Everyone's layers, by name."""
        (objects,) = self._session.call(ROOT, OBJECT_MANAGER, "GetManagedObjects")
        names = sorted(interfaces[LAYER]["Name"][1] for interfaces in objects.values() if LAYER in interfaces)
        return {name: Layer(self._session, name) for name in names}

    def next_screen(self) -> None:
        """Shows the next screen, in order of name."""
        self._call("NextScreen")

    def previous_screen(self) -> None:
        """Shows the one before."""
        self._call("PreviousScreen")

    def notify(self, text: str, seconds: int = 5, *, name: str = "") -> None:
        """A framed message over everything; 0 seconds is until it is dismissed. It replaces yours of that name."""
        arguments = _wire.text("The name", name), _wire.text("The text", text), _wire.whole("Seconds", seconds)
        self._call("NotifyNamed", "ssi", *arguments)

    def dismiss(self, name: str | None = None) -> None:
        """Takes down your notification of this name, or else the one that shows."""
        if name is None:
            self._call("Dismiss")
        else:
            self._call("DismissNamed", "s", _wire.text("The name", name))

    def dismiss_all(self) -> None:
        """Takes down the notification that shows, and empties the queue."""
        self._call("DismissAll")

    def notifications(self) -> list[Notification]:
        """In the order in which they show."""
        (queue,) = self._call("ListNotifications")
        return [Notification(*fields) for fields in queue]

    def press(self, button: str) -> None:
        """Acts as if the button had been pressed."""
        self._call("PressButton", "s", _wire.text("A button's name", button))

    def presses(self) -> Presses:
        """Every press, whoever gets it. `Layer.take_buttons` takes them instead."""
        return Presses(self._session, ROOT, DISPLAY)

    def measure(self, text: str, font: str = "") -> tuple[int, int]:
        """The width and height of a text without a box, at scale 1."""
        width, height = self._call("MeasureText", "ss", _wire.text("The text", text), _wire.text("The font", font))
        return width, height

    def refresh(self) -> None:
        """Initialises the panel again, and repaints it."""
        self._call("Refresh")

    def statistics(self) -> dict[str, int]:
        """Counts since the daemon started, such as frames and transfers."""
        (counters,) = self._call("Statistics")
        return dict(counters)
