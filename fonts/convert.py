#!/usr/bin/env python3
"""Writes fonts/*.hex from the public-domain X11 "misc-fixed" fonts.

Needs Debian's xfonts-base and pcf2bdf. The output is Unifont's format: one glyph
a line, in order, as a code point and the rows of the whole cell in hexadecimal.
"""

import subprocess
from pathlib import Path

SOURCE = Path("/usr/share/fonts/X11/misc")
Glyphs = dict[int, list[int]]

FONTS = ["4x6", "5x7", "5x8", "6x10", "6x13", "7x13", "7x13B", "8x13", "9x15", "9x15B", "10x20"]
RANGES = [
    (0x20, 0x7E), (0xA0, 0x17F), (0x1A0, 0x1B0), (0x218, 0x21B),  # Latin
    (0x1E9E, 0x1EF9),  # Vietnamese
    (0x384, 0x3CE), (0x400, 0x45F), (0x490, 0x491),  # Greek, Cyrillic
    (0x2010, 0x2026), (0x2030, 0x203A), (0x2070, 0x2089),  # punctuation, indices
    (0x2190, 0x2195), (0x2580, 0x2593),  # arrows, blocks
]  # fmt: skip
SYMBOLS = "€₽₹℃℉№™−√∞≈≠≤≥─│┌┐└┘├┤┬┴┼■□▲▶►▼◀◄◆○●☀☁☂★☆♥♪♫✓✗�"
WANTED = {code for first, last in RANGES for code in range(first, last + 1)} | set(map(ord, SYMBOLS))


def read(name: str) -> Glyphs:
    bdf = subprocess.check_output(["pcf2bdf", SOURCE / f"{name}.pcf.gz"], encoding="latin-1")
    glyphs: Glyphs = {}
    for chunk in bdf.split("\nENCODING ")[1:]:
        code = int(chunk.split()[0])
        rows = chunk.split("BITMAP\n")[1].split("ENDCHAR")[0].split()
        if code in WANTED:
            glyphs[code] = [int(row, 16) for row in rows]
    for mark in ".:;":
        square_dots(glyphs[ord(mark)])
    return glyphs


def square_dots(rows: list[int]) -> None:
    """Redraws a dot that is a small cross as a square: on large LCD pixels, "4.2" reads as "4+2"."""
    for top in range(len(rows) - 2):
        tip = rows[top]
        if tip.bit_count() == 1 and rows[top + 1 : top + 3] == [tip << 1 | tip | tip >> 1, tip]:
            rows[top : top + 3] = [tip << 1 | tip, tip << 1 | tip, 0]


def squeeze(rows: list[int]) -> list[int]:
    """A glyph of 6x10 in 8 rows: seven above the baseline, and one below."""
    body, tail = rows[:8], rows[9] or rows[8]
    # A tall glyph gives up an empty row under its accent, or else a row that repeats.
    repeats = [row for row in range(7, 0, -1) if body[row] == body[row - 1]]
    empty = [row for row in range(8) if not body[row]]
    del body[(empty[:1] if not body[0] else repeats + empty + [0])[0]]
    return [*body, tail]


def write(name: str, glyphs: Glyphs) -> None:
    digits = 2 if int(name.split("x")[0]) <= 8 else 4
    lines = (f"{code:04X}:" + "".join(f"{row:0{digits}X}" for row in rows) for code, rows in sorted(glyphs.items()))
    (Path(__file__).parent / f"{name.replace('B', '-bold')}.hex").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    for font in FONTS:
        write(font, read(font))
    write("6x8", {code: squeeze(rows) for code, rows in read("6x10").items()})
