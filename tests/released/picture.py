"""What the glass shows, as a PNG file and as ASCII art."""

from dataclasses import dataclass
from pathlib import Path

from PIL import Image

# Pillow's name for packed rows in which a set bit is black.
SET_IS_BLACK = "1;I"


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    rows: bytes

    @staticmethod
    def load(path: Path) -> "Picture":
        with Image.open(path) as image:
            return Picture(image.width, image.height, image.convert("1").tobytes("raw", SET_IS_BLACK))

    def save(self, path: Path) -> None:
        Image.frombytes("1", (self.width, self.height), self.rows, "raw", SET_IS_BLACK).save(path, optimize=True)

    def art(self) -> list[str]:
        dots = "".join(f"{byte:08b}" for byte in self.rows).replace("0", ".").replace("1", "#")
        stride = len(dots) // self.height
        return [dots[start : start + self.width] for start in range(0, len(dots), stride)]


def both_as_art(released: Picture, today: Picture) -> str:
    """One above the other, with the rows that differ marked."""

    def marked(rows: list[str], others: list[str]) -> list[str]:
        return [row if others[y : y + 1] == [row] else f"{row} <" for y, row in enumerate(rows)]

    old, new = released.art(), today.art()
    return "\n".join(["released:", *marked(old, new), "today:", *marked(new, old)])
