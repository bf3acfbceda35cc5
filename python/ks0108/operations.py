"""The operations of `Draw`, a method each. An option that is None is left to the daemon."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from ._wire import Entry, entry, number
from .bitmap import Bitmap
from .errors import InvalidArgument

if TYPE_CHECKING:
    from PIL.Image import Image

Ink = Literal["on", "off", "invert"]
Background = Literal["on", "off", "none"]
Align = Literal["left", "center", "right"]
VerticalAlign = Literal["top", "middle", "bottom"]
GraphStyle = Literal["line", "columns"]
Wrap = Literal["characters", "words"]


class Operations(ABC):
    """The origin is the top left, and everything is clipped."""

    @abstractmethod
    def _take(self, operation: Entry) -> None:
        """Draws it, or keeps it for later."""

    def clear(self) -> None:
        """Turns every dot off, stops marquees, and sends the console's cursor home."""
        self._take(entry("clear", {}, {}))

    def pixel(self, x: int, y: int, *, ink: Ink | None = None) -> None:
        """One dot."""
        self._take(entry("pixel", {"x": x, "y": y}, {"ink": ink}))

    def line(self, x0: int, y0: int, x1: int, y1: int, *, thickness: int | None = None, ink: Ink | None = None) -> None:
        """Both ends are included."""
        self._take(entry("line", {"x0": x0, "y0": y0, "x1": x1, "y1": y1}, {"thickness": thickness, "ink": ink}))

    def rect(
        self,
        x: int,
        y: int,
        width: int,
        height: int,
        *,
        radius: int | None = None,
        fill: bool | None = None,
        thickness: int | None = None,
        ink: Ink | None = None,
    ) -> None:
        """A rectangle inside the given size. `radius` rounds its corners."""
        self._take(
            entry(
                "rect",
                {"x": x, "y": y, "width": width, "height": height},
                {"radius": radius, "fill": fill, "thickness": thickness, "ink": ink},
            )
        )

    def circle(
        self,
        x: int,
        y: int,
        radius: int,
        *,
        fill: bool | None = None,
        thickness: int | None = None,
        ink: Ink | None = None,
    ) -> None:
        """A circle about x, y, twice the radius plus one dots across."""
        self._take(
            entry("circle", {"x": x, "y": y, "radius": radius}, {"fill": fill, "thickness": thickness, "ink": ink})
        )

    def arc(
        self,
        x: int,
        y: int,
        radius: int,
        start: float,
        sweep: float,
        *,
        fill: bool | None = None,
        thickness: int | None = None,
        ink: Ink | None = None,
    ) -> None:
        """Degrees run clockwise from 12 o'clock. `fill` gives a sector."""
        self._take(
            entry(
                "arc",
                {"x": x, "y": y, "radius": radius, "start": start, "sweep": sweep},
                {"fill": fill, "thickness": thickness, "ink": ink},
            )
        )

    def polygon(
        self,
        points: Iterable[tuple[int, int]],
        *,
        fill: bool | None = None,
        thickness: int | None = None,
        ink: Ink | None = None,
    ) -> None:
        """`points` are pairs of x and y. The last joins the first."""
        try:
            coordinates = [coordinate for x, y in points for coordinate in (x, y)]
        except (TypeError, ValueError):
            raise InvalidArgument('"points" of polygon must be pairs, as in [(0, 0), (9, 0), (4, 7)].') from None
        self._take(entry("polygon", {"points": coordinates}, {"fill": fill, "thickness": thickness, "ink": ink}))

    def text(
        self,
        x: int,
        y: int,
        text: str | float,
        *,
        font: str | None = None,
        scale: int | None = None,
        ink: Ink | None = None,
        background: Background | None = None,
        width: int | None = None,
        height: int | None = None,
        align: Align | None = None,
        valign: VerticalAlign | None = None,
        wrap: bool | None = None,
        ellipsis: bool | None = None,
        marquee: bool | None = None,
        speed: int | None = None,
        rotate: int | None = None,
    ) -> None:
        """With x, y at the top left. `width` and `height` make a box, which clears itself and wraps words."""
        self._take(
            entry(
                "text",
                {"x": x, "y": y, "text": text},
                {
                    "font": font,
                    "scale": scale,
                    "ink": ink,
                    "background": background,
                    "width": width,
                    "height": height,
                    "align": align,
                    "valign": valign,
                    "wrap": wrap,
                    "ellipsis": ellipsis,
                    "marquee": marquee,
                    "speed": speed,
                    "rotate": rotate,
                },
            )
        )

    def bitmap(
        self,
        x: int,
        y: int,
        width: int,
        height: int,
        rows: bytes,
        *,
        ink: Ink | None = None,
        background: Background | None = None,
    ) -> None:
        """Rows, most significant bit first, each padded to a byte."""
        self._take(
            entry(
                "bitmap",
                {"x": x, "y": y, "width": width, "height": height, "rows": rows},
                {"ink": ink, "background": background},
            )
        )

    def scroll(self, dx: int, dy: int) -> None:
        """Moves the picture right and down. Vacated dots go off."""
        self._take(entry("scroll", {"dx": dx, "dy": dy}, {}))

    def print(self, text: str | float, *, font: str | None = None, wrap: Wrap | None = None) -> None:
        """Console output, which wraps and scrolls. It adds no newline. `wrap="words"` keeps words whole."""
        self._take(entry("print", {"text": text}, {"font": font, "wrap": wrap}))

    def qr(self, x: int, y: int, text: str | float, *, size: int | None = None, ink: Ink | None = None) -> None:
        """A QR code, at the largest scale that fits `size` or the room to the nearer edge."""
        self._take(entry("qr", {"x": x, "y": y, "text": text}, {"size": size, "ink": ink}))

    def bar(
        self,
        x: int,
        y: int,
        width: int,
        height: int,
        value: float | None,
        *,
        min: float | None = None,
        max: float | None = None,
        vertical: bool | None = None,
        gaps: bool | None = None,
        ink: Ink | None = None,
    ) -> None:
        """From 0 to 100, unless `min` and `max` say otherwise. A None or a NaN shows that there is no reading."""
        (reading,), gaps = _readings('"value" of bar', [value], gaps)
        self._take(
            entry(
                "bar",
                {"x": x, "y": y, "width": width, "height": height, "value": reading},
                {"min": min, "max": max, "vertical": vertical, "gaps": gaps, "ink": ink},
            )
        )

    def dial(
        self,
        x: int,
        y: int,
        width: int,
        height: int,
        value: float | None,
        *,
        min: float | None = None,
        max: float | None = None,
        gaps: bool | None = None,
        ink: Ink | None = None,
    ) -> None:
        """A needle on a scale from 0 to 100, unless `min` and `max` say otherwise. A None or a NaN has no needle."""
        (reading,), gaps = _readings('"value" of dial', [value], gaps)
        self._take(
            entry(
                "dial",
                {"x": x, "y": y, "width": width, "height": height, "value": reading},
                {"min": min, "max": max, "gaps": gaps, "ink": ink},
            )
        )

    def graph(
        self,
        x: int,
        y: int,
        width: int,
        height: int,
        values: Iterable[float | None],
        *,
        min: float | None = None,
        max: float | None = None,
        style: GraphStyle | None = None,
        gaps: bool | None = None,
        fit: bool | None = None,
        ink: Ink | None = None,
    ) -> None:
        """It scales itself to its values. A None or a NaN leaves a gap. `fit` keeps the values that it has no dot for."""
        numbers, gaps = _readings('Each of "values" of graph', values, gaps)
        self._take(
            entry(
                "graph",
                {"x": x, "y": y, "width": width, "height": height, "values": numbers},
                {"min": min, "max": max, "style": style, "gaps": gaps, "fit": fit, "ink": ink},
            )
        )

    def image(
        self,
        image: Image,
        x: int = 0,
        y: int = 0,
        *,
        invert: bool = False,
        dither: bool = True,
        ink: Ink | None = None,
        background: Background | None = None,
    ) -> None:
        """A Pillow image, dot for dot. In mode "1" set is on; in any other, dark is. `invert` swaps that."""
        dots = Bitmap.from_image(image, invert=invert, dither=dither)
        self.bitmap(x, y, dots.width, dots.height, dots.rows, ink=ink, background=background)


def _readings(what: str, values: Iterable[float | None], gaps: bool | None) -> tuple[list[float], bool | None]:
    """The daemon takes a NaN for no reading if `gaps` asks it to, which it does here unless the caller has said."""
    numbers = [math.nan if value is None else number(what, value) for value in values]
    return numbers, True if gaps is None and any(map(math.isnan, numbers)) else gaps
