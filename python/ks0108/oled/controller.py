"""What an SSD1306's commands do to the picture. The SH1106 and the other one-bit controllers share these."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..bitmap import Bitmap
from ..errors import Unsupported

SET_CONTRAST = 0x81
SET_OFFSET = 0xD3
START_SCROLLING = 0x2F
START_LINES = range(0x40, 0x80)
# Pairs of commands that differ in their lowest bit.
COLUMNS_REVERSED, COLUMNS_IN_ORDER = 0xA0, 0xA1
FOLLOW_RAM, ALL_LIT = 0xA4, 0xA5
NORMAL, INVERTED = 0xA6, 0xA7
OFF, ON = 0xAE, 0xAF
ROWS_REVERSED, ROWS_IN_ORDER = 0xC0, 0xC8

# How many bytes follow a command. Most set up addressing or the supply, and mean nothing here.
ARGUMENTS = {
    **dict.fromkeys([0x20, 0x23, SET_CONTRAST, 0x8D, 0xA8, 0xAD, SET_OFFSET, 0xD5, 0xD6, 0xD8, 0xD9, 0xDA, 0xDB, 0xDC], 1),
    **dict.fromkeys([0x21, 0x22, 0xA3], 2),
    **dict.fromkeys([0x29, 0x2A], 5),
    **dict.fromkeys([0x26, 0x27], 6),
}  # fmt: skip
SWAP = str.maketrans("01", "10")


@dataclass
class Controller:
    """It starts as the libraries leave it. "In order" is the direction that they choose."""

    is_on: bool = True
    is_inverted: bool = False
    is_all_lit: bool = False
    columns_reversed: bool = False
    rows_reversed: bool = False
    start_line: int = 0
    offset: int = 0
    #: 0 to 255, once a script has set it.
    contrast: int | None = None
    _unfinished: list[int] = field(default_factory=list)

    def take(self, byte: int) -> None:
        """A command, or the next argument of one."""
        self._unfinished.append(byte)
        command, *arguments = self._unfinished
        if len(arguments) == ARGUMENTS.get(command, 0):
            self._unfinished = []
            self._obey(command, arguments)

    def _obey(self, command: int, arguments: list[int]) -> None:
        if command in (OFF, ON):
            self.is_on = command == ON
        elif command in (NORMAL, INVERTED):
            self.is_inverted = command == INVERTED
        elif command in (FOLLOW_RAM, ALL_LIT):
            self.is_all_lit = command == ALL_LIT
        elif command in (COLUMNS_REVERSED, COLUMNS_IN_ORDER):
            self.columns_reversed = command == COLUMNS_REVERSED
        elif command in (ROWS_REVERSED, ROWS_IN_ORDER):
            self.rows_reversed = command == ROWS_REVERSED
        elif command in START_LINES:
            self.start_line = command - START_LINES.start
        elif command == SET_OFFSET:
            self.offset = arguments[0]
        elif command == SET_CONTRAST:
            self.contrast = arguments[0]
        elif command == START_SCROLLING:
            raise Unsupported(
                "The script turns on the OLED's own scrolling (command 0x2F), which is not imitated.\n"
                "Draw each step instead, as luma's viewport and Adafruit's scroll() do."
            )

    def lit_dots(self, ram: Bitmap) -> Bitmap:
        """What an OLED that is on shows of `ram`."""
        lines = ram.lines()
        first = (self.start_line + self.offset) % ram.height
        lines = lines[first:] + lines[:first]
        if self.is_all_lit:
            lines = ["1" * ram.width] * ram.height
        elif self.is_inverted:
            lines = [line.translate(SWAP) for line in lines]
        if self.columns_reversed:
            lines = [line[::-1] for line in lines]
        if self.rows_reversed:
            lines.reverse()
        return Bitmap.from_lines(lines)
