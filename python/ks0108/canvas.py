"""What the display and its layers share: drawing, at once or a frame at a time."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from . import _wire
from ._link import Link
from ._names import DISPLAY, PROPERTIES, ROOT
from ._recording import REFUSALS
from ._refusal import refusal_of
from ._session import Session
from .bitmap import Bitmap
from .errors import Error
from .operations import Operations

if TYPE_CHECKING:
    from typing_extensions import Self

Value = TypeVar("Value")


class ReadOnlyProperty(Generic[Value]):
    """A D-Bus property, which is asked for each time."""

    def __init__(self, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, canvas: None, owner: type) -> Self: ...
    @overload
    def __get__(self, canvas: Canvas, owner: type) -> Value: ...
    def __get__(self, canvas: Canvas | None, owner: type) -> Any:
        return self if canvas is None else canvas._get(self.name)

    def __set__(self, canvas: Canvas, value: Value) -> None:
        raise AttributeError(f"{self.name} can only be read.")


class WritableProperty(ReadOnlyProperty[Value]):
    """A D-Bus property that can be written too."""

    def __init__(self, name: str, signature: str) -> None:
        super().__init__(name)
        self.signature = signature

    def __set__(self, canvas: Canvas, value: Value) -> None:
        canvas._set(self.name, self.encode(value))

    def encode(self, value: object) -> _wire.Variant:
        return _wire.typed(self.name, self.signature, value)


class Frame(Operations):
    """Collects operations, which are drawn together when its `with` block ends."""

    def __init__(self) -> None:
        self._entries: list[_wire.Entry] = []
        self._is_over = False

    def _take(self, operation: _wire.Entry) -> None:
        if self._is_over:
            raise Error("This frame is over. Draw inside its `with` block, or begin another.")
        self._entries.append(operation)


class Canvas(Operations):
    """The display or a layer. An operation that is called on it is a frame of its own."""

    width = ReadOnlyProperty[int]("Width")
    height = ReadOnlyProperty[int]("Height")

    def __init__(self, session: Session, path: str, interface: str) -> None:
        self._session = session
        self._path = path
        self._interface = interface

    @contextmanager
    def frame(self, *, sync: bool = True) -> Iterator[Frame]:
        """Draws all of the block's operations or, on any exception, none. With `sync`, waits for the panel."""
        frame = Frame()
        try:
            yield frame
        finally:
            frame._is_over = True
        self._draw(frame._entries)
        if sync:
            self.sync()

    def sync(self) -> None:
        """Returns once all that was drawn is on the panel, or raises HardwareError."""
        self._session.call(ROOT, DISPLAY, "Sync")

    def snapshot(self) -> Bitmap:
        """The display's composed picture, or a layer's own."""
        width, height, rows = self._call("Snapshot")
        # Debian 11's jeepney gives a list.
        return Bitmap(width, height, bytes(rows))

    def _take(self, operation: _wire.Entry) -> None:
        self._draw([operation], is_batch=False)
        self.sync()

    def _draw(self, entries: list[_wire.Entry], *, is_batch: bool = True) -> None:
        def draw(link: Link) -> None:
            try:
                self._session.shown.draw(link, self._path, entries)
            except REFUSALS as error:
                # Someone who called one method knows of no batch, so its message is to name no entry.
                refusal = refusal_of(link, self._path, entries)
                if refusal and not is_batch:
                    raise refusal from None
                error.entry = refusal.entry if refusal else error.entry
                raise

        self._session.show(draw)

    def _call(self, member: str, signature: str = "", *arguments: object) -> Any:
        return self._session.call(self._path, self._interface, member, signature, *arguments)

    def _get(self, name: str) -> Any:
        ((_signature, value),) = self._session.call(self._path, PROPERTIES, "Get", "ss", self._interface, name)
        return value

    def _set(self, name: str, value: _wire.Variant) -> None:
        self._session.show(lambda link: self._session.shown.set_property(link, self._path, name, value))
