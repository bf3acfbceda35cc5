"""One connection to one run of the daemon."""

from __future__ import annotations

import inspect
import select
import signal
import time
from collections import deque
from typing import Any

from jeepney import DBusAddress, HeaderFields, MessageFlag, MessageType, new_method_call
from jeepney.io.blocking import open_dbus_connection

from . import _wire
from ._advice import DaemonLost, explain, not_answering, not_running
from ._location import Bus, Location, candidates
from ._names import NAME, PEER, PROPERTIES, ROOT
from .errors import AccessDenied, Error, LimitExceeded

DBUS = DBusAddress("/org/freedesktop/DBus", "org.freedesktop.DBus", "org.freedesktop.DBus")
# In seconds: what D-Bus's own tools allow.
REPLY_TIMEOUT = 25
# A signal handler that draws can read the reply of the call that it interrupted, so that call looks up now and then.
LOOK_UP_INTERVAL = 0.25
HANDLED_SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGALRM, signal.SIGUSR1, signal.SIGUSR2]
# The daemon's limit. Far beyond it, D-Bus would drop the connection.
LARGEST_MESSAGE = 1 << 20
# Newer jeepney gives D-Bus one second to let it in, which is too little for a Pi that is booting.
HAS_LOGIN_TIMEOUT = "auth_timeout" in inspect.signature(open_dbus_connection).parameters
PATIENT_LOGIN = {"auth_timeout": REPLY_TIMEOUT} if HAS_LOGIN_TIMEOUT else {}


class Link:
    """Calls go to the daemon's unique name, so that a restart is noticed and no call reaches a successor unprepared."""

    def __init__(self, location: Location, *, may_start: bool) -> None:
        if not location.is_trusted():
            raise DaemonLost
        try:
            self._connection = open_dbus_connection(location.address, **PATIENT_LOGIN)
        except (OSError, RuntimeError, ValueError):  # the last two for an address that jeepney cannot use
            raise DaemonLost from None
        self.location = location
        self._replies: dict[int, Any] = {}
        self._announcements: deque[Any] = deque()
        try:
            pong = self._exchange(new_method_call(DBusAddress(ROOT, NAME, PEER), "Ping"), may_start=may_start)
        except BaseException:
            self.close()
            raise
        self._daemon: str = pong.header.fields[HeaderFields.sender]

    @classmethod
    def find(cls, bus: Bus | None) -> Link:
        """Takes the first daemon that answers. This is the only call that may start the service."""
        best_error: Error = not_running()
        for location in candidates(bus):
            try:
                return cls(location, may_start=True)
            except AccessDenied as error:
                # Worth telling, unless a simulator of the user's own turns up.
                best_error = error
            except Error:
                continue
        raise best_error

    def close(self) -> None:
        self._connection.close()

    def call(self, path: str, interface: str, member: str, signature: str = "", *arguments: object) -> Any:
        """Returns the tuple of the reply's values."""
        target = DBusAddress(path, self._daemon, interface)
        return self._exchange(new_method_call(target, member, signature or None, arguments)).body

    def ping(self) -> None:
        self.call(ROOT, PEER, "Ping")

    def set(self, path: str, interface: str, name: str, value: _wire.Variant) -> None:
        self.call(path, PROPERTIES, "Set", "ssv", interface, name, value)

    def subscribe(self, path: str, interface: str, member: str) -> None:
        """Asks for a signal of the daemon, and for word of its leaving."""
        for rule in (
            f"sender='{DBUS.bus_name}',member='NameOwnerChanged',arg0='{self._daemon}'",
            f"sender='{self._daemon}',path='{path}',interface='{interface}',member='{member}'",
        ):
            self._exchange(new_method_call(DBUS, "AddMatch", "s", (f"type='signal',{rule}",)))
        # It may have left before the rule was in place.
        self.ping()

    def next_signal(self, deadline: float | None) -> Any:
        """The values of the daemon's next signal, or None at the deadline."""
        while True:
            while self._announcements:
                message = self._announcements.popleft()
                sender = message.header.fields.get(HeaderFields.sender)
                if sender == self._daemon:
                    return message.body
                if sender == DBUS.bus_name and message.body == (self._daemon, self._daemon, ""):
                    raise DaemonLost
            if not self._receive(None if deadline is None else max(deadline - time.monotonic(), 0)):
                return None

    def _exchange(self, call: Any, *, may_start: bool = False) -> Any:
        if not may_start:
            call.header.flags |= MessageFlag.no_auto_start
        serial = self._send(call)
        deadline = time.monotonic() + REPLY_TIMEOUT
        while serial not in self._replies:
            if not self._receive(LOOK_UP_INTERVAL) and time.monotonic() > deadline:
                raise not_answering()
        reply = self._replies.pop(serial)
        if reply.header.message_type == MessageType.error:
            raise explain(reply.header.fields[HeaderFields.error_name], str(reply.body[0]) if reply.body else "")
        return reply

    def _send(self, call: Any) -> int:
        serial: int = next(self._connection.outgoing_serial)
        data = call.serialise(serial=serial)
        if len(data) > LARGEST_MESSAGE:
            raise LimitExceeded(f"The call has {len(data)} bytes, and the most is {LARGEST_MESSAGE}. Split it up.")
        try:
            self._connection.sock.sendall(data)
        except OSError:
            raise DaemonLost from None
        return serial

    def _receive(self, timeout: float | None) -> bool:
        """Returns whether anything came."""
        if self._file_a_message():
            return True
        readable = select.poll()
        readable.register(self._connection.sock, select.POLLIN)
        return bool(readable.poll(None if timeout is None else timeout * 1000))

    def _file_a_message(self) -> bool:
        # Programs clear the panel on these signals, and jeepney's parser does not survive being interrupted.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [])
        try:
            signal.pthread_sigmask(signal.SIG_BLOCK, HANDLED_SIGNALS)
            message = self._connection.receive(timeout=0)
            if message.header.message_type == MessageType.signal:
                self._announcements.append(message)
            elif HeaderFields.reply_serial in message.header.fields:
                self._replies[message.header.fields[HeaderFields.reply_serial]] = message
            return True
        except TimeoutError:
            return False
        except OSError:
            raise DaemonLost from None
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
