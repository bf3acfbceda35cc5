"""The socket to D-Bus. The program may fork, or close the descriptor, without telling this package."""

from __future__ import annotations

import inspect
import os
import select
import signal
import socket
import weakref
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any

from jeepney.io.blocking import open_dbus_connection

from ._advice import BusLost
from .errors import LimitExceeded

# The daemon's limit. Far beyond it, D-Bus would drop the connection.
LARGEST_MESSAGE = 1 << 20
# Newer jeepney gives D-Bus one second to let it in, which is too little for a Pi that is booting.
HAS_LOGIN_TIMEOUT = "auth_timeout" in inspect.signature(open_dbus_connection).parameters
PATIENT_LOGIN = {"auth_timeout": 25} if HAS_LOGIN_TIMEOUT else {}


@contextmanager
def signals_blocked(signals: set[signal.Signals]) -> Iterator[None]:
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, signals)
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


class Socket:
    """It never blocks, except in `wait`. It holds a bare number, since a Python socket would close that unasked."""

    def __init__(self, address: str) -> None:
        """Raises TimeoutError if D-Bus is there, but does not answer."""
        try:
            with closing(open_dbus_connection(address, **PATIENT_LOGIN)) as connection:
                self._descriptor = os.dup(connection.sock.fileno())
        except TimeoutError:
            raise
        except (OSError, RuntimeError, ValueError):  # the last two for an address that jeepney cannot use
            raise BusLost from None
        os.set_blocking(self._descriptor, False)
        self._identity = _identity_of(self._descriptor)
        self._process = os.getpid()
        self._release = weakref.finalize(self, _release, self._descriptor, self._identity, self._process)
        # The program's own exit handlers may still draw.
        self._release.atexit = False
        self.unique_name: str = connection.unique_name
        self._parser = connection.parser
        self._serials = connection.outgoing_serial
        self._unsent = b""

    def close(self) -> None:
        self._release()

    def queue(self, message: Any) -> int:
        """Returns the serial that the reply will name."""
        serial: int = next(self._serials)
        data = message.serialise(serial=serial)
        if len(data) > LARGEST_MESSAGE:
            raise LimitExceeded(f"The call has {len(data)} bytes, and the most is {LARGEST_MESSAGE}. Split it up.")
        self._unsent += data
        return serial

    def transfer(self) -> list[Any]:
        """Sends what it can, and returns the messages that have come."""
        if not self._is_ours():
            raise BusLost
        try:
            with suppress(BlockingIOError):
                if self._unsent:
                    self._unsent = self._unsent[os.write(self._descriptor, self._unsent) :]
            data = os.read(self._descriptor, 1 << 16)
        except BlockingIOError:
            return []
        except OSError:
            raise BusLost from None
        if not data:
            raise BusLost
        return list(self._parser.feed(data))

    def wait(self, seconds: float) -> bool:
        """Returns whether `transfer` has something to do."""
        if not self._is_ours():
            return True
        events = select.poll()
        events.register(self._descriptor, select.POLLIN | (select.POLLOUT if self._unsent else 0))
        return bool(events.poll(seconds * 1000))

    def _is_ours(self) -> bool:
        return self._release.alive and self._process == os.getpid() and self._identity == _identity_of(self._descriptor)


def _identity_of(descriptor: int) -> tuple[int, int] | None:
    try:
        status = os.fstat(descriptor)
    except OSError:
        return None
    return status.st_dev, status.st_ino


def _release(descriptor: int, identity: tuple[int, int] | None, process: int) -> None:
    """Leaves a number alone that has been reused. A forked child drops only its own copy."""
    if _identity_of(descriptor) == identity:
        with socket.socket(fileno=descriptor) as connection, suppress(OSError):
            if process == os.getpid():
                # This also wakes a thread that waits on it.
                connection.shutdown(socket.SHUT_RDWR)
