"""Stands in for `adafruit_ssd1306`."""

from __future__ import annotations

from ks0108.oled import controller, pages, script
from ks0108.oled.fonts import Fonts
from ks0108.oled.framebuffer import FrameBuffer

# Scripts pass these to `write_cmd`.
SET_CONTRAST = controller.SET_CONTRAST
SET_ENTIRE_ON = controller.FOLLOW_RAM
SET_NORM_INV = controller.NORMAL
SET_DISP = controller.OFF
SET_DISP_START_LINE = controller.START_LINES.start
SET_DISP_OFFSET = controller.SET_OFFSET
SET_SEG_REMAP = controller.COLUMNS_REVERSED
SET_COM_OUT_DIR = controller.ROWS_REVERSED
SET_MEM_ADDR, SET_COL_ADDR, SET_PAGE_ADDR = 0x20, 0x21, 0x22
SET_CHARGE_PUMP, SET_MUX_RATIO, SET_IREF_SELECT = 0x8D, 0xA8, 0xAD
SET_DISP_CLK_DIV, SET_PRECHARGE, SET_COM_PIN_CFG, SET_VCOM_DESEL = 0xD5, 0xD9, 0xDA, 0xDB


class _SSD1306(FrameBuffer):
    def __init__(self, width: int, height: int, wiring: str, preamble: bytes) -> None:
        if height % 8:
            raise ValueError(f"The height is {height}. An SSD1306's is a multiple of 8.")
        self._oled = script.open_oled(width, height, wiring)
        self.pages = height // 8
        self.buffer = bytearray(preamble) + bytes(width * self.pages)
        super().__init__(memoryview(self.buffer)[len(preamble) :], width, height, Fonts(self._oled.display))
        self.power = True
        self.show()

    def init_display(self) -> None:
        self._oled.initialise(self.width, self.height)
        self.power = True
        self.fill(0)
        self.show()

    def show(self) -> None:
        self._oled.show(pages.to_bitmap(bytes(self.buf), self.width))

    write_framebuf = show

    def poweron(self) -> None:
        self._oled.command(controller.ON)
        self.power = True

    def poweroff(self) -> None:
        self._oled.command(controller.OFF)
        self.power = False

    def contrast(self, contrast: int) -> None:
        if not 0 <= contrast <= 255:
            raise ValueError(f"The contrast is {contrast}. Give 0 to 255.")
        self._oled.command(controller.SET_CONTRAST, contrast)

    def invert(self, invert: bool) -> None:
        self._oled.command(controller.INVERTED if invert else controller.NORMAL)

    def rotate(self, rotate: bool) -> None:
        """In the real library too, true is how it starts, and false is upside down."""
        if rotate:
            self._oled.command(controller.ROWS_IN_ORDER, controller.COLUMNS_IN_ORDER)
        else:
            self._oled.command(controller.ROWS_REVERSED, controller.COLUMNS_REVERSED)

    def write_cmd(self, cmd: int) -> None:
        self._oled.command(cmd)


class SSD1306_I2C(_SSD1306):
    def __init__(
        self, width: int, height: int, i2c: object, *, addr: int = script.USUAL_ADDRESS, **_electrical: object
    ) -> None:
        self.addr = addr
        # Scripts that fill `buffer` themselves skip I2C's control byte.
        super().__init__(width, height, script.on_i2c(addr), preamble=b"\x40")


class SSD1306_SPI(_SSD1306):
    def __init__(
        self, width: int, height: int, spi: object, dc: object, reset: object, cs: object, **_electrical: object
    ) -> None:
        super().__init__(width, height, f"SPI with chip select {getattr(cs, 'pin', None)}", preamble=b"")
