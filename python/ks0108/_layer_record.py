"""All that it takes to make one of this program's layers again."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ._link import Link
from ._names import DISPLAY, LAYER, ROOT, path_of_layer
from ._recording import CLEAR, REFUSALS, Recording, Size, now, replay
from ._wire import Entry, Variant
from .errors import NotFound

#: The key in `PutLayer`'s settings, by property.
KEYS = {
    "X": "x",
    "Y": "y",
    "Z": "z",
    "Width": "width",
    "Height": "height",
    "Visible": "visible",
    "Transparent": "transparent",
    "Screen": "screen",
    "ScreenOrder": "screen_order",
    "ScreenSeconds": "screen_seconds",
    "Timeout": "timeout",
    "Created": "created",
}

Properties = dict[str, Variant]


@dataclass
class Loan:
    value: Variant
    sent_at: int
    #: Whether the daemon has to be told of it again.
    is_lost: bool = False


class LayerRecord:
    def __init__(self, name: str, given: Properties, *, is_bound: bool) -> None:
        self.name = name
        self.path = path_of_layer(name)
        #: As the daemon last reported them, whoever set them.
        self.properties: Properties = {}
        self.recording = Recording()
        #: What it has borrowed, by setting. The property `Borrowed` says which of these loans still hold.
        self.loans: dict[str, Loan] = {}
        self.changed_at = now()
        #: False once it has timed out, until it is drawn on again.
        self.is_there = True
        #: It has gone with a parent process or an earlier connection, and is to be made again at once.
        self.is_orphaned = False
        #: In a forked child, the layer stays the parent's for as long as the parent has it.
        self.is_inherited = False
        self.is_bound = is_bound
        self._given = given

    def value(self, name: str) -> Any:
        return self.properties[name][1]

    @property
    def size(self) -> Size:
        return self.value("Width"), self.value("Height")

    def held_loans(self) -> dict[str, Loan]:
        return {name: loan for name, loan in self.loans.items() if name in self.value("Borrowed")}

    def create(self, link: Link, panel: Size) -> None:
        """A layer of this name keeps its picture, and the settings that were not given."""
        self._put(link, {**self._place_on(panel), **self._given}, [])

    def exists(self, link: Link) -> bool:
        try:
            link.properties(self.path, LAYER)
        except NotFound:
            return False
        return True

    def read_properties(self, link: Link) -> None:
        self.properties = link.properties(self.path, LAYER)

    def bind(self, link: Link) -> None:
        """A new connection takes the layer over from this process's old one."""
        if self.is_bound and not self.is_inherited:
            link.call(self.path, LAYER, "Bind")

    def rebuild(self, link: Link, changes: Properties | None = None, entries: list[Entry] | None = None) -> None:
        """Makes it as it was. The changes and the entries are part of its first frame.

        Loans are only marked as lost, since they must be made again in their order among other layers' loans.
        """
        self._put_with_picture(link, {**self.properties, **(changes or {})}, entries or [])
        self.is_there, self.is_orphaned, self.is_inherited = True, False, False
        self.properties.update(changes or {})
        # Its timeout may have run out again already, which the daemon announces.
        with suppress(NotFound):
            self._compare_loans(link)

    def follow_panel(self, link: Link, before: Size, after: Size) -> None:
        """A size or a place that was left to the panel changes with it, unless someone has set it since."""
        old, new = self._place_on(before), self._place_on(after)
        changes = {name: new[name] for name in new if self.properties[name] == old[name] != new[name]}
        self.properties.update(changes)
        if changes and self.is_there and not self.is_inherited:
            if {"Width", "Height"} & set(changes) and self.recording.since(0):
                self._put_with_picture(link, changes, [])
            else:
                self._put(link, changes, [])

    def _compare_loans(self, link: Link) -> None:
        held, reported = self.held_loans(), link.properties(self.path, LAYER)
        for name in set(reported["Borrowed"][1]) - set(held):
            link.call(self.path, LAYER, "GiveBack", "s", name)
        for name in set(held) - set(reported["Borrowed"][1]):
            held[name].is_lost = True
        self.properties = {**reported, "Borrowed": ("as", list(held))}

    def _place_on(self, panel: Size) -> Properties:
        """For what was not given: the panel's size, and its middle."""
        place = {}
        for start, side, room in zip(("X", "Y"), ("Width", "Height"), panel):
            _, length = self._given.get(side, ("i", room))
            place.update({side: ("i", length), start: ("i", (room - length) // 2)})
        return {name: value for name, value in place.items() if name not in self._given}

    def _put_with_picture(self, link: Link, properties: Properties, entries: list[Entry]) -> None:
        frames = [[CLEAR], *self.recording.since(0), entries]
        with suppress(*REFUSALS):
            self._put(link, properties, [one for frame in frames for one in frame])
            return
        self._put(link, properties, [])
        replay(link, self.path, frames)

    def _put(self, link: Link, properties: Properties, entries: list[Entry]) -> None:
        settings = {KEYS[name]: value for name, value in properties.items() if name in KEYS}
        if self.is_bound:
            settings["bound"] = "b", True
        self.changed_at = now()
        link.call(ROOT, DISPLAY, "PutLayer", "sa{sv}aa{sv}", self.name, settings, entries)
