"""One-bit pictures, laid out as the daemon takes them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from .errors import InvalidArgument

if TYPE_CHECKING:
    from PIL.Image import Image


@dataclass(frozen=True)
class Bitmap:
    """Rows, most significant bit first, each padded to a byte. A set bit is a dot on."""

    width: int
    height: int
    rows: bytes = field(repr=False)

    @classmethod
    def from_lines(cls, lines: Sequence[str]) -> Bitmap:
        """From a string of "0" and "1" for each row."""
        width = len(lines[0])
        stride = (width + 7) // 8
        rows = b"".join(int(line.ljust(stride * 8, "0"), 2).to_bytes(stride, "big") for line in lines)
        return cls(width, len(lines), rows)

    @classmethod
    def from_image(cls, image: Image, *, invert: bool = False, dither: bool = True) -> Bitmap:
        """Mode "1" is taken as dots: set is on. Any other is a picture: dark is on, and transparent is off."""
        if not hasattr(image, "tobytes") or not hasattr(image, "mode"):
            raise InvalidArgument(f"{image!r} is not a Pillow image. Open a file with PIL.Image.open().")
        if image.mode == "1":
            return cls(image.width, image.height, image.tobytes("raw", "1;I" if invert else "1"))
        coloured = image.convert("RGBA")
        light = coloured.convert("L")
        ink = light if invert else light.point(lambda level: 255 - level)
        visible = ink.point(lambda _: 0)
        visible.paste(ink, mask=coloured.getchannel("A"))
        if not dither:
            visible = visible.point(lambda level: 255 * (level >= 128))
        return cls(image.width, image.height, visible.convert("1").tobytes())

    def lines(self) -> list[str]:
        """A string of "0" and "1" for each row."""
        stride = (self.width + 7) // 8
        rows = (self.rows[y * stride : (y + 1) * stride] for y in range(self.height))
        return [f"{int.from_bytes(row, 'big'):0{stride * 8}b}"[: self.width] for row in rows]

    def to_image(self) -> Image:
        """A Pillow image of mode "1", in which a dot that is on is set."""
        import PIL.Image

        return PIL.Image.frombytes("1", (self.width, self.height), self.rows)

    def __str__(self) -> str:
        return "\n".join(self.lines()).replace("0", ".").replace("1", "#")
