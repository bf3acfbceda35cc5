"""Stands in for the older `Adafruit_SSD1306`."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from ks0108.oled import controller, pages, script
from ks0108.oled.module import refuse_raw_data

if TYPE_CHECKING:
    from PIL.Image import Image

# The real one is a package, whose only module scripts may name too.
SSD1306 = sys.modules[f"{__name__}.SSD1306"] = sys.modules[__name__]

SSD1306_I2C_ADDRESS = script.USUAL_ADDRESS
SSD1306_EXTERNALVCC, SSD1306_SWITCHCAPVCC = 1, 2
# Scripts pass these to `command`.
SSD1306_SETCONTRAST = controller.SET_CONTRAST
SSD1306_DISPLAYALLON_RESUME, SSD1306_DISPLAYALLON = controller.FOLLOW_RAM, controller.ALL_LIT
SSD1306_NORMALDISPLAY, SSD1306_INVERTDISPLAY = controller.NORMAL, controller.INVERTED
SSD1306_DISPLAYOFF, SSD1306_DISPLAYON = controller.OFF, controller.ON
SSD1306_COMSCANINC, SSD1306_COMSCANDEC = controller.ROWS_REVERSED, controller.ROWS_IN_ORDER
SSD1306_SEGREMAP = controller.COLUMNS_REVERSED
SSD1306_SETSTARTLINE, SSD1306_SETDISPLAYOFFSET = controller.START_LINES.start, controller.SET_OFFSET
SSD1306_SETLOWCOLUMN, SSD1306_SETHIGHCOLUMN = 0x00, 0x10
SSD1306_MEMORYMODE, SSD1306_COLUMNADDR, SSD1306_PAGEADDR = 0x20, 0x21, 0x22
SSD1306_CHARGEPUMP, SSD1306_SETMULTIPLEX, SSD1306_SETDISPLAYCLOCKDIV = 0x8D, 0xA8, 0xD5
SSD1306_SETPRECHARGE, SSD1306_SETCOMPINS, SSD1306_SETVCOMDETECT = 0xD9, 0xDA, 0xDB
SSD1306_DEACTIVATE_SCROLL, SSD1306_ACTIVATE_SCROLL = 0x2E, controller.START_SCROLLING
SSD1306_RIGHT_HORIZONTAL_SCROLL, SSD1306_LEFT_HORIZONTAL_SCROLL, SSD1306_SET_VERTICAL_SCROLL_AREA = 0x26, 0x27, 0xA3
SSD1306_VERTICAL_AND_RIGHT_HORIZONTAL_SCROLL, SSD1306_VERTICAL_AND_LEFT_HORIZONTAL_SCROLL = 0x29, 0x2A


class SSD1306Base:
    width: int
    height: int

    def __init__(
        self,
        rst: object,
        dc: object = None,
        sclk: object = None,
        din: object = None,
        cs: object = None,
        gpio: object = None,
        spi: object = None,
        i2c_bus: object = None,
        i2c_address: int = SSD1306_I2C_ADDRESS,
        i2c: object = None,
    ) -> None:
        is_on_i2c = spi is None and sclk is None
        wiring = script.on_i2c(i2c_address) if is_on_i2c else f"SPI device {getattr(spi, 'device', cs)}"
        self._oled = script.open_oled(self.width, self.height, wiring)
        self._pages = self.height // 8
        self.clear()

    def begin(self, vccstate: int = SSD1306_SWITCHCAPVCC) -> None:
        self._oled.initialise(self.width, self.height)

    def reset(self) -> None:
        pass

    def clear(self) -> None:
        # Scripts that need speed fill this list themselves.
        self._buffer = [0] * (self.width * self._pages)

    def image(self, image: Image) -> None:
        self._buffer = list(pages.from_image(image, self.width, self.height))

    def display(self) -> None:
        self._oled.show(pages.to_bitmap(bytes(self._buffer), self.width))

    def set_contrast(self, contrast: int) -> None:
        if not 0 <= contrast <= 255:
            raise ValueError(f"The contrast is {contrast}. Give 0 to 255.")
        self._oled.command(controller.SET_CONTRAST, contrast)

    def dim(self, dim: bool) -> None:
        """The real one works out a contrast, and never sends it."""

    def command(self, c: int) -> None:
        self._oled.command(c)

    def data(self, c: int) -> None:
        raise refuse_raw_data()


class SSD1306_128_64(SSD1306Base):
    width, height = 128, 64


class SSD1306_128_32(SSD1306Base):
    width, height = 128, 32


class SSD1306_96_16(SSD1306Base):
    width, height = 96, 16
