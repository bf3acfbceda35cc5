"""What this program shows and listens for, and keeping the daemon in step with that."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ._layer_record import LayerRecord, Loan, Properties
from ._link import Link, log
from ._listeners import Listeners
from ._names import CANVAS, DISPLAY, LAYER, ROOT, path_of_layer
from ._notification_records import NotificationRecords
from ._recording import CLEAR, REFUSALS, Recording, Size, now, picture_of_layer, replay
from ._refusal import refusal_of
from ._wire import Entry, Variant
from .errors import AccessDenied, NotFound

SIGNALS_OF_THE_DISPLAY = ["PropertiesChanged", "LayerRemoved", "NotificationEnded"]


class Shown:
    """A restarted daemon says how old its state is. Whatever this program did after that is done again."""

    def __init__(self) -> None:
        #: The layers that this program has made, by path.
        self.layers: dict[str, LayerRecord] = {}
        #: The paths of layers that were to be removed while there was no daemon, which may have saved them.
        self.unwanted: set[str] = set()
        self.listeners = Listeners()
        self.notifications = NotificationRecords()
        self._base_canvas = Recording()
        #: The display's properties, as last reported.
        self._display: Properties = {}
        #: Those that this program has set, and when.
        self._written: dict[str, tuple[Variant, int]] = {}
        self._daemon: object = None
        #: The size of panel that the layers were last fitted to.
        self._size: Size = 0, 0

    def draw(self, link: Link, path: str, entries: list[Entry]) -> None:
        if path == ROOT:
            self._draw_and_record(link, path, self._base_canvas, self._size, entries)
        elif not (layer := self.layers.get(path)):
            link.call(path, CANVAS, "Draw", "aa{sv}", entries)
        else:
            with self._unless_timed_out(link, layer):
                layer.changed_at = now()
                self._draw_and_record(link, path, layer.recording, layer.size, entries)
                return
            # Or a wrong frame would bring the old picture back.
            if refusal := refusal_of(link, ROOT, entries):
                raise refusal
            layer.recording.make_room(link, None, layer.size, entries)
            self._rebuild(link, layer, entries=entries)
            layer.recording.add(entries, layer.changed_at, layer.size)

    def make_layer(self, link: Link, layer: LayerRecord) -> None:
        is_new = not layer.exists(link)
        size_before = self.layers[layer.path].size if layer.path in self.layers else None
        layer.create(link, self._size)
        # Word of an earlier layer of this name must not be taken for this one.
        self.keep_up(link)
        earlier = self.layers.get(layer.path)
        layer.read_properties(link)
        if earlier and not is_new:
            layer.recording, layer.loans = earlier.recording, earlier.loans
            layer.is_bound |= earlier.is_bound
            if layer.size != size_before:
                # The frames were clipped to the old size.
                layer.recording.condense(link, layer.path, layer.size)
        elif not is_new:
            layer.recording.add([picture_of_layer(link, layer.path)], layer.changed_at, layer.size)
        self.layers[layer.path] = layer
        self.listeners.forget_taken(layer.path)

    def remove_layer(self, link: Link, path: str) -> None:
        try:
            with suppress(NotFound):
                link.call(path, LAYER, "Remove")
        except AccessDenied:
            self.unwanted.discard(path)
            raise
        self.unwanted.discard(path)

    def set_property(self, link: Link, path: str, name: str, value: Variant) -> None:
        sent_at = now()
        if path == ROOT:
            link.set(ROOT, DISPLAY, name, value)
            self._display[name] = value
            self._written[name] = value, sent_at
        elif not (layer := self.layers.get(path)):
            link.set(path, LAYER, name, value)
        else:
            with self._unless_timed_out(link, layer):
                link.set(path, LAYER, name, value)
                layer.properties[name], layer.changed_at = value, sent_at
                return
            self._rebuild(link, layer, changes={name: value})

    def set_loan(self, link: Link, path: str, name: str, value: Variant | None) -> None:
        """None gives the setting back. A layer that has timed out takes the loan when it returns."""
        call = ("GiveBack", "s", name) if value is None else ("Borrow", "sv", name, value)
        if not (layer := self.layers.get(path)):
            link.call(path, LAYER, *call)
            return
        if name in self._written and not self._is_as_written(name):
            del self._written[name]
        layer.changed_at = now()
        with self._unless_timed_out(link, layer):
            link.call(path, LAYER, *call)
        others = [other for other in layer.value("Borrowed") if other != name]
        layer.properties["Borrowed"] = "as", others if value is None else [*others, name]
        if value is not None:
            layer.loans[name] = Loan(value, layer.changed_at)

    def inherit(self) -> None:
        """For a forked child."""
        for layer in self.layers.values():
            layer.is_inherited = True
        self.listeners.inherit()
        self.notifications.inherit()

    def listen(self, link: Link) -> None:
        conditions = [f"path='{ROOT}',member='{member}'" for member in SIGNALS_OF_THE_DISPLAY]
        conditions += [f"path='{path}',member='PropertiesChanged'" for path in self.layers]
        conditions += [f"path='{path}',member='ButtonPressed'" for path in self.listeners.paths()]
        link.subscribe(conditions)

    def keep_up(self, link: Link) -> None:
        """Acts on the signals that have come. Its own calls can bring in more."""
        while True:
            self._hear_all(link)
            self._follow_panel(link)
            for layer in [layer for layer in self.layers.values() if layer.is_orphaned]:
                with self._warning_about(layer):
                    self._rebuild(link, layer)
            self.listen(link)
            self.listeners.take_buttons(link, absent={path for path, one in self.layers.items() if not one.is_there})
            if not link.announcements:
                return

    def restore(self, link: Link) -> None:
        """For a new daemon, a new connection, or both."""
        self._hear_all(link)
        daemon, display = link.identify_daemon(), link.properties(ROOT, DISPLAY)
        has_restarted = self._daemon not in (None, daemon)
        saved_at = display.get("RestoredFrom", ("x", 0))[1] if has_restarted else now()
        for path in list(self.unwanted):
            with suppress(AccessDenied):
                self.remove_layer(link, path)
        self._restore_base_canvas(link, saved_at)
        for layer in [layer for layer in self.layers.values() if layer.is_there]:
            with self._warning_about(layer):
                self._restore_layer(link, layer, saved_at, has_restarted)
        if has_restarted:
            self._restore_settings(link, saved_at)
        self._renew_loans(link, saved_at)
        self._display = link.properties(ROOT, DISPLAY)
        self.notifications.restore(link, saved_at)
        self.listeners.forget_taken()
        self._daemon = daemon

    def _draw_and_record(self, link: Link, path: str, recording: Recording, size: Size, entries: list[Entry]) -> None:
        recording.make_room(link, None if path == ROOT else path, size, entries)
        sent_at = now()
        link.call(path, CANVAS, "Draw", "aa{sv}", entries)
        recording.add(entries, sent_at, size)

    @contextmanager
    def _unless_timed_out(self, link: Link, layer: LayerRecord) -> Iterator[None]:
        """Goes on after the block if that fails because the layer has timed out."""
        try:
            yield
        except NotFound:
            # The daemon says why a layer went before it answers a call that misses it.
            self._hear_all(link)
            if layer.is_there or self.layers.get(layer.path) is not layer:
                raise

    def _rebuild(
        self, link: Link, layer: LayerRecord, changes: Properties | None = None, entries: list[Entry] | None = None
    ) -> None:
        layer.rebuild(link, changes, entries)
        self._renew_loans(link, now())
        self.listeners.forget_taken(layer.path)

    def _renew_loans(self, link: Link, saved_at: int) -> None:
        """The newest loan of a setting wins, so those that came after a lost one are made again too."""
        layers = [layer for layer in self.layers.values() if layer.is_there and not layer.is_inherited]
        loans = [(layer.path, name, loan) for layer in layers for name, loan in layer.held_loans().items()]
        renewed = set()
        for path, name, loan in sorted(loans, key=lambda held: held[2].sent_at):
            if loan.is_lost or loan.sent_at > saved_at or name in renewed:
                renewed.add(name)
                sent_at = now()
                with suppress(NotFound):
                    link.call(path, LAYER, "Borrow", "sv", name, loan.value)
                loan.sent_at, loan.is_lost = sent_at, False

    def _is_as_written(self, name: str) -> bool:
        """Whether a setting has the value that this program gave it, perhaps under a loan that any write would end."""
        is_lent = any(name in layer.held_loans() for layer in self.layers.values() if layer.is_there)
        return is_lent or self._display.get(name) == self._written[name][0]

    @contextmanager
    def _warning_about(self, layer: LayerRecord) -> Iterator[None]:
        """No call of the program's is under way to raise from. The next drawing tries again."""
        try:
            yield
        except (AccessDenied, *REFUSALS) as error:
            layer.is_there = layer.is_orphaned = False
            log.warning("The layer %r cannot be made again: %s", layer.name, error)

    def _hear_all(self, link: Link) -> None:
        while link.announcements:
            path, member, values, is_current = link.announcements.popleft()
            if member == "ButtonPressed":
                self.listeners.hear(path, values[0])
            elif member == "NotificationEnded":
                self.notifications.end(*values)
            elif member == "LayerRemoved":
                self._lose_layer(*values)
            elif is_current and path == ROOT:
                self._display.update(values[1])
            elif is_current and path in self.layers:
                self.layers[path].properties.update(values[1])

    def _lose_layer(self, name: str, reason: str) -> None:
        path = path_of_layer(name)
        if reason == "removed":
            self.layers.pop(path, None)
        elif layer := self.layers.get(path):
            layer.is_there, layer.is_orphaned = False, reason == "owner-left"

    def _follow_panel(self, link: Link) -> None:
        size = self._display["Width"][1], self._display["Height"][1]
        if size != self._size:
            for layer in list(self.layers.values()):
                with self._warning_about(layer):
                    layer.follow_panel(link, self._size, size)
            self._size = size

    def _restore_base_canvas(self, link: Link, saved_at: int) -> None:
        frames = self._base_canvas.since(saved_at)
        if frames:
            sent_at = now()
            # A daemon without a state has a blank base canvas, but for what other programs have just drawn again.
            frames = [[one for one in frame if saved_at or one != CLEAR] for frame in frames]
            replay(link, ROOT, frames)
            # A lone `clear` has not been sent, and must not count as newer than what the others have drawn.
            if any(frames):
                self._base_canvas.note_replay(saved_at, sent_at)

    def _restore_layer(self, link: Link, layer: LayerRecord, saved_at: int, has_restarted: bool) -> None:
        if not layer.exists(link):
            if has_restarted or layer.is_bound:
                layer.rebuild(link)
            else:
                layer.is_there = False
        elif layer.changed_at > saved_at and not layer.is_inherited:
            layer.rebuild(link)
        else:
            layer.bind(link)
            layer.read_properties(link)

    def _restore_settings(self, link: Link, saved_at: int) -> None:
        """Those that this program set and nobody has changed since, and the choice of one of its screens."""
        lost = {
            name: value
            for name, (value, sent_at) in self._written.items()
            if sent_at > saved_at and self._is_as_written(name)
        }
        screens = {layer.value("Screen") for layer in self.layers.values() if layer.is_there} - {""}
        if self._display["CurrentScreen"][1] in screens:
            lost.update({name: self._display[name] for name in ("CurrentScreen", "ScreensPaused")})
        for name, value in lost.items():
            # The screen may be another program's, and not back yet.
            with suppress(NotFound):
                self.set_property(link, ROOT, name, value)
