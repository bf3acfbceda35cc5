"""Fonts for `text()` of an `adafruit_ssd1306` display: the script's own file, or else the daemon's 6x8."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Protocol

from ..display import Display

USUAL_FILE = "font5x8.bin"

#: The column and the row of each dot that is on.
Dots = list[tuple[int, int]]


class Font(Protocol):
    advance: int
    height: int

    def dots(self, letter: str) -> Dots: ...


class FileFont:
    """A byte each for the width and the height, and then a byte for each column of 256 glyphs."""

    def __init__(self, path: str) -> None:
        content = Path(path).read_bytes()
        if len(content) < 2 or len(content) != 2 + 256 * content[0]:
            raise RuntimeError(f"{path} is not a font for adafruit_framebuf. Fetch it again, as a raw file.")
        self._width, self.height, self._columns = content[0], content[1], content[2:]
        self.advance = self._width + 1

    def dots(self, letter: str) -> Dots:
        start = ord(letter) * self._width
        columns = self._columns[start : start + self._width]
        return [(x, y) for x, column in enumerate(columns) for y in range(self.height) if column >> y & 1]


class DaemonFont:
    """Its cell is that of the usual file, so a script's layout holds."""

    advance = 6
    height = 8

    def __init__(self, display: Display) -> None:
        self._display = display
        self._glyphs: dict[str, Dots] = {}

    def dots(self, letter: str) -> Dots:
        if letter not in self._glyphs:
            self._glyphs[letter] = self._fetch(letter) if letter.isprintable() else []
        return self._glyphs[letter]

    def _fetch(self, letter: str) -> Dots:
        with self._display.layer(f"glyph-{os.getpid()}", 0, -self.height, self.advance, self.height) as layer:
            with layer.frame(sync=False) as frame:
                frame.text(0, 0, letter, font="6x8")
            lines = layer.snapshot().lines()
        return [(x, y) for y, line in enumerate(lines) for x, dot in enumerate(line) if dot == "1"]


class Fonts:
    def __init__(self, display: Display) -> None:
        self._display = display
        self._opened: dict[str, Font] = {}

    def open(self, path: str) -> Font:
        if path not in self._opened:
            is_missing = path == USUAL_FILE and not Path(path).exists()
            self._opened[path] = DaemonFont(self._display) if is_missing else FileFont(path)
        return self._opened[path]
