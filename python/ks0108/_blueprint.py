"""Making a layer with its settings, so that it never shows without them."""

from __future__ import annotations

from dataclasses import dataclass

from . import _wire
from ._link import Link
from ._names import DISPLAY, LAYER, PROPERTIES, ROOT, path_of_layer
from .errors import Error, NotFound


@dataclass
class Blueprint:
    """All that it takes to make a layer, at first and after a restart."""

    name: str
    width: int
    height: int
    #: By property. X, Y and Z are always there.
    settings: dict[str, _wire.Variant]
    is_bound: bool

    @property
    def path(self) -> str:
        return path_of_layer(self.name)

    def restore(self, link: Link) -> None:
        """One that the daemon has saved across its restart stays as it is."""
        if self.is_bound or not self._exists(link):
            self.build(link)

    def build(self, link: Link) -> None:
        """A layer of this name keeps its picture, and takes the new place and settings."""
        is_new = not self._exists(link)
        x, y, z = (self.settings[axis][1] for axis in "XYZ")
        others = {name: value for name, value in self.settings.items() if name not in ("X", "Y", "Z")}
        # A new layer is opaque and shown, so it waits above the glass for settings that may change that.
        first_y = -abs(self.height) if is_new and others else y
        link.call(ROOT, DISPLAY, "CreateLayer", "siiiii", self.name, x, first_y, self.width, self.height, z)
        try:
            if self.is_bound:
                link.call(self.path, LAYER, "Bind")
            for name, value in others.items():
                link.set(self.path, LAYER, name, value)
            if first_y != y:
                link.set(self.path, LAYER, "Y", self.settings["Y"])
        except Error:
            if is_new:
                link.call(self.path, LAYER, "Remove")
            raise

    def _exists(self, link: Link) -> bool:
        try:
            link.call(self.path, PROPERTIES, "Get", "ss", LAYER, "Name")
        except NotFound:
            return False
        return True
