"""The drawing methods of an `adafruit_ssd1306` display. They set the same dots as Adafruit's, quirks included."""

from __future__ import annotations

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
        self._rotation = rotation

    def fill(self, color: int) -> None:
        self.buf[:] = (b"\xff" if color else b"\0") * len(self.buf)

    def pixel(self, x: int, y: int, color: int | None = None) -> int | None:
        """Without a colour, reads the dot."""
        column, row = self._on_the_oled(x, y)
        if column not in range(self.width) or row not in range(self.height):
            return None
        index, bit = row // 8 * self.width + column, 1 << row % 8
        if color is None:
            return int(bool(self.buf[index] & bit))
        self.buf[index] = self.buf[index] | bit if color else self.buf[index] & ~bit
        return None

    def rect(self, x: int, y: int, width: int, height: int, color: int, *, fill: bool = False) -> None:
        """An outline that crosses the edge is closed along it."""
        across, down = (self.height, self.width) if self._rotation % 2 else (self.width, self.height)
        columns = range(max(x, 0), min(x + width, across))
        rows = range(max(y, 0), min(y + height, down))
        if not columns:
            return
        for row in rows:
            is_solid = fill or row in (rows[0], rows[-1])
            for column in columns if is_solid else (columns[0], columns[-1]):
                self.pixel(column, row, color)

    def fill_rect(self, x: int, y: int, width: int, height: int, color: int) -> None:
        self.rect(x, y, width, height, color, fill=True)

    def hline(self, x: int, y: int, width: int, color: int) -> None:
        self.fill_rect(x, y, width, 1, color)

    def vline(self, x: int, y: int, height: int, color: int) -> None:
        self.fill_rect(x, y, 1, height, color)

    def line(self, x_0: int, y_0: int, x_1: int, y_1: int, color: int) -> None:
        steps = max(abs(x_1 - x_0), abs(y_1 - y_0))
        for step in range(steps + 1):
            self.pixel(_between(x_0, x_1, step, steps), _between(y_0, y_1, step, steps), color)

    def circle(self, center_x: int, center_y: int, radius: int, color: int) -> None:
        """It reaches one dot less than `radius` from the centre."""
        for far, near in _octant(radius):
            for across, down in ((far, near), (near, far)):
                for x in (center_x - across, center_x + across):
                    self.pixel(x, center_y - down, color)
                    self.pixel(x, center_y + down, color)

    def scroll(self, delta_x: int, delta_y: int) -> None:
        """It ignores the rotation, and vacated dots stay as they were."""
        all_rows = (1 << self.height) - 1
        columns = [int.from_bytes(self.buf[x :: self.width], "little") for x in range(self.width)]
        covered = _shifted(all_rows, delta_y) & all_rows
        for x in range(max(delta_x, 0), min(self.width + delta_x, self.width)):
            dots = _shifted(columns[x - delta_x], delta_y) & covered | columns[x] & ~covered
            self.buf[x :: self.width] = dots.to_bytes(self.height // 8, "little")

    def text(self, string: str, x: int, y: int, color: int, *, font_name: str = USUAL_FILE, size: int = 1) -> None:
        font = self._fonts.open(font_name)
        for line_number, line in enumerate(string.split("\n")):
            top = y + line_number * font.height * size
            for position, letter in enumerate(line):
                left = x + position * font.advance * size
                for column, row in font.dots(letter):
                    self.fill_rect(left + column * size, top + row * size, size, size, color)

    def image(self, img: Image) -> None:
        self.buf[:] = pages.from_image(img, self.width, self.height, quarter_turns=self._rotation)

    def _on_the_oled(self, x: int, y: int) -> tuple[int, int]:
        right, bottom = self.width - 1, self.height - 1
        return ((x, y), (right - y, x), (right - x, bottom - y), (y, bottom - x))[self._rotation]


def _between(start: int, end: int, step: int, steps: int) -> int:
    """The nearest dot; of two, the one nearer the start."""
    distance = (2 * step * abs(end - start) + steps - 1) // (2 * steps) if steps else 0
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
