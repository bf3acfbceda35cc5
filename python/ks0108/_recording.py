"""What this program has drawn on one canvas, kept so that it can be drawn again."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from ._link import Link, log
from ._names import CANVAS, DISPLAY, LAYER, ROOT
from ._wire import Entry, entry
from .bitmap import Bitmap
from .errors import InvalidArgument, LimitExceeded, NotFound

#: What the daemon says of a frame that it cannot draw.
REFUSALS = (InvalidArgument, LimitExceeded, NotFound)
CLEAR = entry("clear", {}, {})
# Past either of these, the frames are condensed to a picture.
MOST_ENTRIES = 128
MOST_ITEMS = 32_768
# In characters: more than the largest layer holds in the smallest font.
CONSOLE_TAIL = 3000
# In characters: what fits one entry, however many bytes each takes.
LONGEST_PRINT = 1000
# Of one canvas: twice what the daemon runs, since text that fits its box does not count there.
MOST_MARQUEES = 16

Size = tuple[int, int]


def now() -> int:
    """In microseconds of the boot clock, as the daemon gives times."""
    return time.clock_gettime_ns(time.CLOCK_BOOTTIME) // 1000


class RecordedFrame(NamedTuple):
    sent_at: int
    entries: list[Entry]


class Recording:
    """The frames since the last `clear`. Its memory is bounded, however long the program draws without one."""

    def __init__(self) -> None:
        self._frames: list[RecordedFrame] = []
        self._entries = self._items = 0

    def add(self, entries: list[Entry], sent_at: int, size: Size) -> None:
        start = self._last_fresh_start(entries, size)
        if start is not None:
            self._replace([])
        self._frames.append(RecordedFrame(sent_at, entries[start:]))
        self._entries += len(entries[start:])
        self._items += sum(len(value) for one in entries[start:] for _, value in one.values() if _is_sequence(value))

    def since(self, moment: int) -> list[list[Entry]]:
        return [frame.entries for frame in self._frames if frame.sent_at > moment]

    def note_replay(self, moment: int, sent_at: int) -> None:
        """The frames since `moment` have been sent again."""
        self._frames = [frame._replace(sent_at=sent_at) if frame.sent_at > moment else frame for frame in self._frames]

    def make_room(self, link: Link, layer: str | None, size: Size, coming: list[Entry]) -> None:
        """Condenses the frames if there are too many, unless the coming one makes them all needless."""
        is_full = self._entries > MOST_ENTRIES or self._items > MOST_ITEMS
        if is_full and self._last_fresh_start(coming, size) is None:
            self.condense(link, layer, size)

    def condense(self, link: Link, layer: str | None, size: Size) -> None:
        """`layer` is the path of a layer that shows the frames. The base canvas has no picture of its own to ask for."""
        frames = self.since(0)
        if not frames:
            return
        try:
            # The picture covers what the prints draw. They are there to put the cursor back.
            prints = _console_tail(frames)
            still = [*prints, [picture_of_layer(link, layer)]] if layer else _as_dots(link, frames, prints, size)
            condensed = [*still, *self._running_marquees(link, size)]
        except LimitExceeded:
            # There is no room for a scratch layer, so the oldest drawing is forgotten.
            condensed = frames[len(frames) // 2 + 1 :]
        self._replace([RecordedFrame(self._frames[-1].sent_at, entries) for entries in condensed])

    def _running_marquees(self, link: Link, size: Size) -> list[list[Entry]]:
        """A frame for each marquee that nothing has been drawn over."""
        entries = [(number, one) for number, frame in enumerate(self._frames) for one in frame.entries]
        newest_by_place = {
            (one["x"], one["y"]): index for index, (_, one) in enumerate(entries) if _may_be_marquee(one)
        }
        running = []
        for index in sorted(newest_by_place.values())[-MOST_MARQUEES:]:
            later: dict[int, list[Entry]] = {}
            for number, one in entries[index + 1 :]:
                later.setdefault(number, []).append(one)
            marquee = [entries[index][1]]
            if not _touched_by(link, [marquee], size) & _touched_by(link, list(later.values()), size):
                running.append(marquee)
        return running

    def _last_fresh_start(self, entries: list[Entry], size: Size) -> int | None:
        """The index of the last entry that leaves nothing of what came before. A bitmap leaves the console's cursor."""
        whole = {"op": "bitmap", "x": 0, "y": 0, "width": size[0], "height": size[1]}
        for index in reversed(range(len(entries))):
            fields = {name: value for name, (_, value) in entries[index].items() if name != "rows"}
            if fields == {"op": "clear"} or (fields == whole and not _prints([*self.since(0), entries])):
                return index
        return None

    def _replace(self, frames: list[RecordedFrame]) -> None:
        """What it starts with does not count, so that condensing always makes room."""
        self._frames = frames
        self._entries = self._items = 0


def replay(link: Link, path: str, frames: list[list[Entry]]) -> None:
    """As one frame if the daemon takes that. Otherwise it leaves out those that it refuses, as for a font that has gone."""
    with suppress(*REFUSALS):
        link.call(path, CANVAS, "Draw", "aa{sv}", [one for frame in frames for one in frame])
        return
    refusal = None
    for frame in frames:
        try:
            link.call(path, CANVAS, "Draw", "aa{sv}", frame)
        except REFUSALS as error:
            refusal = error
    if refusal:
        log.warning("A part of the picture cannot be drawn again: %s", refusal)


def picture_of_layer(link: Link, path: str) -> Entry:
    width, height, rows = link.call(path, LAYER, "Snapshot")
    return entry("bitmap", {"x": 0, "y": 0, "width": width, "height": height, "rows": bytes(rows)}, {})


def _is_sequence(value: object) -> bool:
    return isinstance(value, (str, bytes, list))


def _may_be_marquee(one: Entry) -> bool:
    return bool(one["marquee"][1]) if "marquee" in one else "speed" in one


def _prints(frames: list[list[Entry]]) -> list[Entry]:
    return [one for frame in frames for one in frame if one["op"][1] == "print"]


def _console_tail(frames: list[list[Entry]]) -> list[list[Entry]]:
    """The last prints, with neighbours joined. They start at a line's start, if that is near enough."""
    prints: list[Entry] = []
    length = 0
    for one in reversed(_prints(frames)):
        text = one["text"][1]
        if length > CONSOLE_TAIL and "\n" in text:
            prints.insert(0, {**one, "text": ("s", text[text.rindex("\n") :])})
            break
        if length > 2 * CONSOLE_TAIL or len(prints) > MOST_ENTRIES:
            break
        length += len(text)
        following = prints[0]["text"][1] if prints else ""
        if prints and {**one, "text": ("s", following)} == prints[0] and len(text + following) <= LONGEST_PRINT:
            prints[0] = {**one, "text": ("s", text + following)}
        else:
            prints.insert(0, one)
    return [[one] for one in prints]


def _as_dots(link: Link, frames: list[list[Entry]], prints: list[list[Entry]], size: Size) -> list[list[Entry]]:
    """Frames that set only the dots that these have touched, since other programs may be using the rest."""
    clearing = [[CLEAR]] if frames[0][:1] == [CLEAR] else []
    on, off = _effect_of(link, [frames[0][len(clearing) :], *frames[1:]], size)
    if prints:
        off |= _touched_by(link, prints, size) & ~on
    return [*clearing, *prints, [_dots(on, size, "on"), _dots(off, size, "off")]]


def _dots(mask: int, size: Size, ink: str) -> Entry:
    width, height = size
    rows = mask.to_bytes((width + 7) // 8 * height, "big")
    fields = {"x": 0, "y": 0, "width": width, "height": height, "rows": rows, "ink": ink, "background": "none"}
    return entry("bitmap", fields, {})


def _touched_by(link: Link, frames: list[list[Entry]], size: Size) -> int:
    on, off = _effect_of(link, frames, size)
    return on | off


def _effect_of(link: Link, frames: list[list[Entry]], size: Size) -> tuple[int, int]:
    """The dots that the frames turn on where all are off, and the others that they turn off where all are on."""
    everything = Bitmap.from_lines(["1" * size[0]] * size[1]).rows
    all_dots = int.from_bytes(everything, "big")
    results = []
    with _scratch_layer(link, size) as path:
        for backdrop in (0, all_dots):
            replay(link, path, [[CLEAR, _dots(backdrop, size, "on")], *frames])
            results.append(int.from_bytes(picture_of_layer(link, path)["rows"][1], "big"))
    on, left_on = results
    return on, all_dots & ~left_on & ~on


@contextmanager
def _scratch_layer(link: Link, size: Size) -> Iterator[str]:
    settings = {"width": ("i", size[0]), "height": ("i", size[1]), "visible": ("b", False), "bound": ("b", True)}
    name = f"scratch{link.socket.unique_name}"
    (path,) = link.call(ROOT, DISPLAY, "PutLayer", "sa{sv}aa{sv}", name, settings, [])
    yield path
    link.call(path, LAYER, "Remove")
