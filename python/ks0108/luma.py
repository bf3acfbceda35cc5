"""A device for luma.core, on which its canvas, viewport, terminal and sprites work."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ._location import Bus
from .bitmap import Bitmap
from .errors import InvalidArgument
from .oled import controller
from .oled.module import Oled, Placement, refuse_raw_data

try:
    from luma.core.device import device
    from luma.core.interface.serial import noop
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError(
        f"{missing}. Install luma: pip install luma.core, or sudo apt install python3-luma.core", name=missing.name
    ) from None

if TYPE_CHECKING:
    from PIL.Image import Image

__all__ = ["Device"]


class OledDevice(device):  # type: ignore[misc]  # luma has no types
    """luma's interface to an imitated OLED."""

    def __init__(self, oled: Oled, rotate: int) -> None:
        if rotate not in (0, 1, 2, 3):
            raise InvalidArgument(f"rotate is {rotate!r}. It counts quarter turns clockwise: 0, 1, 2 or 3.")
        self._oled = oled
        super().__init__(serial_interface=noop())
        self.capabilities(oled.width, oled.height, rotate, mode="1")
        self.clear()

    def display(self, image: Image) -> None:
        """White is a dot on. Other modes than "1" are dithered."""
        if image.size != self.size:
            raise InvalidArgument(
                f"The image is {image.width}x{image.height}, and the device is {self.width}x{self.height}. Resize it."
            )
        self._oled.show(Bitmap.from_image(self.preprocess(image.convert("1"))))

    def contrast(self, level: int) -> None:
        """Sets the backlight."""
        if not 0 <= level <= 255:
            raise InvalidArgument(f"The contrast is {level}. Give 0 to 255.")
        self.command(controller.SET_CONTRAST, level)

    def command(self, *command: int) -> None:
        """Takes an SSD1306's commands, as `hide` and `show` send them."""
        self._oled.command(*command)

    def data(self, data: object) -> None:
        raise refuse_raw_data()

    def cleanup(self) -> None:
        self._oled.leave(clear=not self.persist)


class Device(OledDevice):
    """Draws on a layer: as large as the panel, or of the given size and centred unless `x` and `y` say where."""

    def __init__(
        self,
        width: int | None = None,
        height: int | None = None,
        rotate: int = 0,
        *,
        layer: str = "luma",
        screen: str | None = None,
        x: int | None = None,
        y: int | None = None,
        z: int = 0,
        bus: Bus | None = None,
    ) -> None:
        oled = Oled(Placement(layer, screen, x, y, z, bus))
        oled.initialise(
            oled.display.width if width is None else width, oled.display.height if height is None else height
        )
        self._is_open = True
        super().__init__(oled, rotate)

    def cleanup(self) -> None:
        """luma calls this at exit. The layer goes, unless `persist` is true."""
        if self._is_open:
            self._is_open = False
            with self._oled.display:
                super().cleanup()
