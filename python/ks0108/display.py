"""The panel as a whole: its bottom layer, its settings, screens, notifications and buttons."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from . import _wire
from ._layer_record import LayerRecord
from ._link import Link, WaitPolicy, log
from ._location import Bus
from ._names import DISPLAY, LAYER, OBJECT_MANAGER, ROOT
from ._notification_records import NotificationRecord
from ._session import Session
from .buttons import Presses
from .canvas import Canvas, ReadOnlyProperty, WritableProperty
from .layer import Layer
from .notification import SentNotification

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

    If the daemon stops later or does not answer, a call waits for it. With `wait=False` it raises NotRunning instead.
    When the daemon is back, it is given again whatever it has lost of what this program showed.
    """

    model = ReadOnlyProperty[str]("Model")
    healthy = ReadOnlyProperty[bool]("Healthy")
    fonts = ReadOnlyProperty[list[str]]("Fonts")
    screens = ReadOnlyProperty[list[str]]("Screens")
    buttons = ReadOnlyProperty[list[str]]("Buttons")
    power = WritableProperty[bool]("Power", "b")
    inverted = WritableProperty[bool]("Inverted", "b")
    backlight = WritableProperty[int]("Backlight", "i")
    current_screen = WritableProperty[str]("CurrentScreen", "s")
    screens_paused = WritableProperty[bool]("ScreensPaused", "b")

    def __init__(self, bus: Bus | None = None, *, wait: bool = True) -> None:
        super().__init__(Session(Link.find(bus, WaitPolicy(waits=wait))), ROOT, DISPLAY)

    @property
    def wait(self) -> bool:
        """Whether a call waits for a daemon that has stopped."""
        return self._session.wait_policy.waits

    @wait.setter
    def wait(self, wait: bool) -> None:
        self._session.wait_policy.waits = wait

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
        x: int | None = 0,
        y: int | None = 0,
        width: int | None = None,
        height: int | None = None,
        *,
        z: int = 0,
        screen: str | None = None,
        screen_order: int | None = None,
        screen_seconds: int | None = None,
        visible: bool | None = None,
        transparent: bool | None = None,
        timeout: int | None = None,
        keep: bool = False,
    ) -> Layer:
        """Makes a layer, by default as large as the display. One of the same name keeps its picture.

        An `x` or `y` of None centres it. It goes when this Display is closed or the program ends, unless `keep` is true.
        """
        properties = [
            ("X", "i", x),
            ("Y", "i", y),
            ("Z", "i", z),
            ("Width", "i", width),
            ("Height", "i", height),
            ("Screen", "s", screen),
            ("ScreenOrder", "i", screen_order),
            ("ScreenSeconds", "i", screen_seconds),
            ("Visible", "b", visible),
            ("Transparent", "b", transparent),
            ("Timeout", "i", timeout),
        ]
        given = {key: _wire.typed(key, signature, value) for key, signature, value in properties if value is not None}
        record = LayerRecord(_wire.text("A layer's name", name), given, is_bound=not keep)
        self._session.show(lambda link: self._session.shown.make_layer(link, record))
        return Layer(self._session, record.name)

    def layers(self) -> dict[str, Layer]:
        """Everyone's layers, by name."""
        (objects,) = self._session.call(ROOT, OBJECT_MANAGER, "GetManagedObjects")
        names = sorted(interfaces[LAYER]["Name"][1] for interfaces in objects.values() if LAYER in interfaces)
        return {name: Layer(self._session, name) for name in names}

    def next_screen(self) -> None:
        """Shows the next screen, by `screen_order` and then by name."""
        self._call("NextScreen")

    def previous_screen(self) -> None:
        """Shows the one before."""
        self._call("PreviousScreen")

    def notify(self, text: str, seconds: int = 5, *, name: str = "", bound: bool = False) -> SentNotification:
        """A framed message over everything; 0 seconds is until it is dismissed. It replaces yours of that name.

        A `bound` one goes when this Display is closed or the program ends.
        """
        options = {
            "name": _wire.typed("The name", "s", name),
            "seconds": _wire.typed("Seconds", "i", seconds),
            "bound": _wire.typed("bound", "b", bound),
        }
        record = NotificationRecord(_wire.text_or_number("The text", text), options)
        pages, is_cut = self._call("MeasureNotification", "s", record.text)
        posted = self._session.show(lambda link: self._session.shown.notifications.post(link, record))
        if is_cut:
            log.warning("The notification is cut off after %d pages. Make it shorter.", pages)
        return SentNotification(self._session, posted)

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
        return Presses(self._session, ROOT)

    def measure(self, text: str, font: str = "") -> tuple[int, int]:
        """The width and height of a text without a box, at scale 1."""
        width, height = self._call("MeasureText", "ss", *_text_in_font(text, font))
        return width, height

    def measure_all(self, texts: Iterable[str | tuple[str, str]], font: str = "") -> list[tuple[int, int]]:
        """As `measure`, in one call. An item is a text in `font`, or a pair of a text and its own font."""
        pairs = [_text_in_font(*item) if isinstance(item, tuple) else _text_in_font(item, font) for item in texts]
        (sizes,) = self._call("MeasureTexts", "a(ss)", pairs)
        return list(sizes)

    def refresh(self) -> None:
        """Initialises the panel again, and repaints it."""
        self._call("Refresh")

    def statistics(self) -> dict[str, int]:
        """Counts since the daemon started, such as frames and transfers."""
        (counters,) = self._call("Statistics")
        return dict(counters)


def _text_in_font(text: object, font: object) -> tuple[str, str]:
    return _wire.text_or_number("The text", text), _wire.text("The font", font)
