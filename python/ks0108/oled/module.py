"""An OLED module, imitated on a layer."""

from __future__ import annotations

import threading
from contextlib import suppress
from dataclasses import dataclass

from .._location import Bus
from ..bitmap import Bitmap
from ..display import Display
from ..errors import AccessDenied, HardwareError, NotFound, NotRunning, Unsupported
from ..layer import Layer
from .controller import Controller


@dataclass(frozen=True)
class Placement:
    """Where on which panel an OLED's picture goes."""

    layer: str
    screen: str | None = None
    #: None is centred.
    x: int | None = None
    y: int | None = None
    z: int = 0
    bus: Bus | None = None


class Oled:
    """Like a real one it keeps its picture when the program ends or is killed, so its layer is a kept one."""

    def __init__(self, placement: Placement) -> None:
        self.display = Display(placement.bus)
        self.width = self.height = 0
        self._placement = placement
        self._controller = Controller()
        self._ram: Bitmap | None = None
        self._layer: Layer | None = None
        self._is_shown = False
        self._lies_on_its_side = False
        #: What the layer has borrowed.
        self._backlight: int | None = None
        self._lock = threading.RLock()

    def initialise(self, width: int, height: int) -> None:
        """Resets the controller, and shows nothing new."""
        panel = self.display.width, self.display.height
        fits_upright = width <= panel[0] and height <= panel[1]
        fits_on_its_side = height <= panel[0] and width <= panel[1]
        if min(width, height) < 1 or not (fits_upright or fits_on_its_side):
            raise Unsupported(
                f"An OLED of {width}x{height} does not fit this {panel[0]}x{panel[1]} panel.\n"
                "Give the script a width and a height that do."
            )
        with self._lock:
            self.display.wait = True
            self.width, self.height = width, height
            self._lies_on_its_side = not fits_upright
            self._controller = Controller()
            self._ram = self._layer = None

    def show(self, ram: Bitmap) -> None:
        """Waits for the frame before, so that the program makes the next one while the panel takes this one."""
        with self._lock:
            self._ram = ram
            self._update()

    def command(self, *command: int) -> None:
        with self._lock:
            for byte in command:
                self._controller.take(byte)
            self._update()

    def leave(self, *, clear: bool = False) -> None:
        """For the program's end. An OLED that is dark leaves no layer behind, which would cover the others."""
        # A program must be able to end without the daemon.
        self.display.wait = False
        with self._lock, suppress(NotRunning, HardwareError):
            if clear:
                self._controller.is_on = False
            if self._layer and self._is_dark():
                self._layer.remove()
                self._layer = self._ram = self._backlight = None
            self.display.sync()

    def _is_dark(self) -> bool:
        return not (self._controller.is_on and self._ram and any(self._controller.lit_dots(self._ram).rows))

    def _dim(self, layer: Layer) -> None:
        """The contrast lasts as long as the picture shows."""
        contrast = self._controller.contrast
        if contrast is None:
            return
        # An OLED at contrast 0 is dim, and not dark.
        backlight = max(1, round(contrast * 100 / 255)) if self._controller.is_on else None
        if backlight is None and self._backlight is not None:
            layer.give_back("backlight")
        elif backlight != self._backlight:
            layer.borrow(backlight=backlight)
        self._backlight = backlight

    def _update(self) -> None:
        try:
            self._paint(self._layer or self._make_layer())
        except NotFound:
            # Another script for the same OLED has ended, and has taken the layer with it.
            self._backlight = None
            self._paint(self._make_layer())

    def _paint(self, layer: Layer) -> None:
        if self._ram is None:
            # What an earlier script has left.
            self._ram = _turned(layer.snapshot(), clockwise=True) if self._lies_on_its_side else layer.snapshot()
        dots = self._controller.lit_dots(self._ram)
        if self._lies_on_its_side:
            dots = _turned(dots, clockwise=False)
        with layer.frame(sync=False) as frame:
            frame.bitmap(0, 0, dots.width, dots.height, dots.rows)
            # For the frame before. A panel that is away for a while is no reason to stop.
            with suppress(HardwareError):
                self.display.sync()
        if self._is_shown != self._controller.is_on:
            layer.visible = self._is_shown = self._controller.is_on
        self._dim(layer)

    def _make_layer(self) -> Layer:
        place = self._placement
        width, height = (self.height, self.width) if self._lies_on_its_side else (self.width, self.height)
        x, y = place.x, place.y
        self._is_shown = self._controller.is_on
        try:
            self._layer = self.display.layer(
                place.layer, x, y, width, height, z=place.z, screen=place.screen, visible=self._is_shown, keep=True
            )
        except AccessDenied as error:
            raise AccessDenied(f"{error}\nName another layer: --layer for a script, layer= for a Device.") from None
        return self._layer


def _turned(picture: Bitmap, *, clockwise: bool) -> Bitmap:
    lines = picture.lines()
    if clockwise:
        return Bitmap.from_lines(["".join(column) for column in zip(*reversed(lines))])
    return Bitmap.from_lines(["".join(column) for column in zip(*lines)][::-1])


def refuse_raw_data() -> Unsupported:
    return Unsupported(
        "The script writes bytes straight to the OLED's memory, which is not imitated.\n"
        "Hand the library a Pillow image, or use its drawing methods."
    )
