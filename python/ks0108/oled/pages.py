"""An OLED's memory: a byte is a column of eight dots with the lowest bit on top, and a page is a row of such bytes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..bitmap import Bitmap

if TYPE_CHECKING:
    from PIL.Image import Image

# For each row of a page, the digit that each byte has there. A loop over dots would be too slow for a Pi Zero.
DIGITS = [bytes(b"01"[byte >> row & 1] for byte in range(256)) for row in range(8)]


def to_bitmap(pages: bytes, width: int) -> Bitmap:
    starts = range(0, len(pages), width)
    return Bitmap.from_lines(
        [pages[start : start + width].translate(digits).decode() for start in starts for digits in DIGITS]
    )


def from_image(image: Image, width: int, height: int, *, quarter_turns: int = 0) -> bytes:
    """Turns `image` clockwise, after which it must be `width` by `height`. The libraries raise ValueError too."""
    size = (height, width) if quarter_turns % 2 else (width, height)
    if image.mode != "1":
        raise ValueError(f'The image has mode "{image.mode}", and an OLED takes "1". Use image.convert("1").')
    if image.size != size:
        raise ValueError(f"The image is {image.width}x{image.height}, and the OLED is {size[0]}x{size[1]}. Resize it.")
    # One more turn makes a row of each column, from its bottom page to its top one.
    columns = image.rotate(-90 * (quarter_turns + 1), expand=True).tobytes()
    count = height // 8
    return b"".join(columns[page::count] for page in reversed(range(count)))
