"""The drawing methods of an `adafruit_ssd1306` display. They set the same dots as Adafruit's, quirks included.

Adafruit's take a float in some places, and raise or hang in others. These take one anywhere.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from . import pages
from .fonts import USUAL_FILE, Fonts

if TYPE_CHECKING:
    from PIL.Image import Image


class FrameBuffer:
    """`width` and `height` stay those of the OLED, whatever the rotation."""

    def __init__(self, buf: memoryview, width: int, height: int, fonts: Fonts) -> None:
        self.buf = buf
        self.width = self.stride = width
        self.height = height
        self._fonts = fonts
        self._rotation = 0

    @property
    def rotation(self) -> int:
        """Quarter turns clockwise, for what is drawn from now on."""
        return self._rotation

    @rotation.setter
    def rotation(self, rotation: int) -> None:
        if rotation not in range(4):
            raise RuntimeError(f"The rotation is {rotation!r}. It counts quarter turns: 0, 1, 2 or 3.")
        self._rotation = int(rotation)

    def fill(self, color: float) -> None:
        self.buf[:] = (b"\xff" if color else b"\0") * len(self.buf)

    def pixel(self, x: float, y: float, color: float | None = None) -> int | None:
        """Without a colour, reads the dot."""
        column, row, _, _ = self._on_the_oled(x, y, 1, 1)
        if not (0 <= column < self.width and 0 <= row < self.height):
            return None
        if color is None:
            return self.buf[int(row) // 8 * self.width + int(column)] >> int(row) % 8 & 1
        self._set(int(column), int(row), color)
        return None

    def rect(self, x: float, y: float, width: float, height: float, color: float, *, fill: bool = False) -> None:
        """An outline that crosses the edge is closed along it."""
        left, top, across, down = self._on_the_oled(x, y, width, height)
        columns, rows = _span(left, across, self.width), _span(top, down, self.height)
        if not columns:
            return
        for row in rows:
            is_solid = fill or row in (rows[0], rows[-1])
            for column in columns if is_solid else (columns[0], columns[-1]):
                self._set(column, row, color)

    def fill_rect(self, x: float, y: float, width: float, height: float, color: float) -> None:
        self.rect(x, y, width, height, color, fill=True)

    def hline(self, x: float, y: float, width: float, color: float) -> None:
        self.fill_rect(x, y, width, 1, color)

    def vline(self, x: float, y: float, height: float, color: float) -> None:
        self.fill_rect(x, y, 1, height, color)

    def line(self, x_0: float, y_0: float, x_1: float, y_1: float, color: float) -> None:
        steps = max(abs(x_1 - x_0), abs(y_1 - y_0))
        for step in range(int(steps) + 1):
            self.pixel(_between(x_0, x_1, step, steps), _between(y_0, y_1, step, steps), color)

    def circle(self, center_x: float, center_y: float, radius: float, color: float) -> None:
        """It reaches one dot less than `radius` from the centre."""
        for far, near in _octant(int(radius)):
            for across, down in ((far, near), (near, far)):
                for x in (center_x - across, center_x + across):
                    self.pixel(x, center_y - down, color)
                    self.pixel(x, center_y + down, color)

    def scroll(self, delta_x: float, delta_y: float) -> None:
        """It ignores the rotation, and vacated dots stay as they were."""
        right, down = int(delta_x), int(delta_y)
        all_rows = (1 << self.height) - 1
        columns = [int.from_bytes(self.buf[x :: self.width], "little") for x in range(self.width)]
        covered = _shifted(all_rows, down) & all_rows
        for x in range(max(right, 0), min(self.width + right, self.width)):
            dots = _shifted(columns[x - right], down) & covered | columns[x] & ~covered
            self.buf[x :: self.width] = dots.to_bytes(self.height // 8, "little")

    def text(
        self, string: str, x: float, y: float, color: float, *, font_name: str = USUAL_FILE, size: float = 1
    ) -> None:
        """A size below 1 packs the letters closer, and leaves them as large as they are."""
        font, dot = self._fonts.open(font_name), max(size, 1)
        for line_number, line in enumerate(string.split("\n")):
            top = y + line_number * font.height * size
            for position, letter in enumerate(line):
                left = x + position * font.advance * size
                if left + (font.advance - 1) * size > 0 and top + font.height * size > 0:
                    for column, row in font.dots(letter):
                        self.fill_rect(left + column * dot, top + row * dot, dot, dot, color)

    def image(self, img: Image) -> None:
        self.buf[:] = pages.from_image(img, self.width, self.height, quarter_turns=self._rotation)

    def _set(self, column: int, row: int, color: float) -> None:
        index, bit = row // 8 * self.width + column, 1 << row % 8
        self.buf[index] = self.buf[index] | bit if color else self.buf[index] & ~bit

    def _on_the_oled(self, x: float, y: float, width: float, height: float) -> tuple[float, float, float, float]:
        """Where a box lies once the rotation is undone."""
        return (
            (x, y, width, height),
            (self.width - y - height, x, height, width),
            (self.width - x - width, self.height - y - height, width, height),
            (y, self.height - x - width, height, width),
        )[self._rotation]


def _span(start: float, length: float, room: int) -> range:
    """The dots that it covers, even in part."""
    if length < 1 or start >= room or start + length <= 0:
        return range(0)
    return range(int(max(start, 0)), math.ceil(min(room, start + length)))


def _between(start: float, end: float, step: int, steps: float) -> float:
    """The nearest dot; of two, the one nearer the start."""
    distance = math.ceil((2 * step * abs(end - start) - steps) / (2 * steps)) if steps else 0
    return start + distance if end > start else start - distance


def _octant(radius: int) -> Iterator[tuple[int, int]]:
    """Walks from the axis to the diagonal: along while inside the circle, and inwards once outside."""
    far, near = radius - 1, 0

    def is_inside() -> bool:
        return far * far + near * near <= radius * radius

    while near <= far:
        yield far, near
        near += is_inside()
        far -= not is_inside()


def _shifted(column: int, rows_down: int) -> int:
    return column << rows_down if rows_down >= 0 else column >> -rows_down
