"""One connection to D-Bus, and through it to the daemon that runs now."""

from __future__ import annotations

import logging
import signal
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from typing import Any, NamedTuple

from jeepney import DBusAddress, HeaderFields, MessageFlag, MessageType, new_method_call

from . import _wire
from ._advice import BusLost, DaemonLost, explain, not_answering, not_running
from ._location import Bus, Location, candidates
from ._names import NAME, PEER, PROPERTIES, ROOT
from ._socket import Socket, signals_blocked
from .errors import AccessDenied, Error

DBUS = DBusAddress("/org/freedesktop/DBus", "org.freedesktop.DBus", "org.freedesktop.DBus")
# In seconds: what D-Bus's own tools allow.
REPLY_TIMEOUT = 25
# A signal handler that draws can read the reply of the call that it interrupted, so that call looks up now and then.
LOOK_UP_INTERVAL = 0.25
# Programs clear the panel on these signals, and neither jeepney's parser nor a write survives being interrupted.
HANDLED_SIGNALS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGALRM, signal.SIGUSR1, signal.SIGUSR2}

log = logging.getLogger("ks0108")


@dataclass
class WaitPolicy:
    """How long a call waits. Another thread, or a signal handler, may change it meanwhile."""

    #: Whether it waits without end for a daemon that has gone or does not answer.
    waits: bool
    is_closed: bool = False

    @contextmanager
    def ended_by_interrupt(self) -> Iterator[None]:
        """For a wait. After Ctrl-C, a `finally` that clears the panel must not wait all over again."""
        try:
            yield
        except (KeyboardInterrupt, SystemExit):
            self.waits = False
            raise


class Announcement(NamedTuple):
    """A signal on D-Bus."""

    path: str
    member: str
    values: tuple[Any, ...]
    #: False if it is from a daemon that has not been greeted yet.
    is_current: bool


class Link:
    """Calls go to the daemon's unique name, so that a restart is noticed and no call reaches a successor unprepared.

    The connection outlasts a restart, since the daemon gives a bound layer back only to the same one.
    """

    def __init__(self, location: Location, wait_policy: WaitPolicy) -> None:
        self.location = location
        self.wait_policy = wait_policy
        self.socket = self._connect()
        #: The unique name of the daemon that was greeted, until it leaves.
        self.daemon: str | None = None
        self.announcements: deque[Announcement] = deque()
        self._replies: dict[int, Any] = {}
        self._rules: set[str] = set()

    @classmethod
    def find(cls, bus: Bus | None, wait_policy: WaitPolicy) -> Link:
        """Takes the first daemon that answers. This is the only call that may start the service."""
        best_error: Error = not_running()
        for location in candidates(bus):
            try:
                link = cls(location, wait_policy)
                link.greet(may_start=True)
                return link
            except AccessDenied as error:
                # Worth telling, unless a simulator of the user's own turns up.
                best_error = error
            except Error:
                continue
        raise best_error

    def greet(self, *, may_start: bool = False) -> None:
        pong = self._exchange(new_method_call(DBusAddress(ROOT, NAME, PEER), "Ping"), may_start=may_start)
        self.daemon = pong.header.fields[HeaderFields.sender]

    def identify_daemon(self) -> tuple[str, str | None]:
        """Differs for each run of the daemon. A new D-Bus gives out the same unique names again."""
        (bus_id,) = self._exchange(new_method_call(DBUS, "GetId")).body
        return bus_id, self.daemon

    def call(self, path: str, interface: str, member: str, signature: str = "", *arguments: object) -> Any:
        """Returns the tuple of the reply's values."""
        if self.daemon is None:
            raise DaemonLost
        target = DBusAddress(path, self.daemon, interface)
        return self._exchange(new_method_call(target, member, signature or None, arguments)).body

    def properties(self, path: str, interface: str) -> dict[str, _wire.Variant]:
        (properties,) = self.call(path, PROPERTIES, "GetAll", "s", interface)
        return dict(properties)

    def set(self, path: str, interface: str, name: str, value: _wire.Variant) -> None:
        self.call(path, PROPERTIES, "Set", "ssv", interface, name, value)

    def subscribe(self, conditions: list[str]) -> None:
        """Asks for those signals of the daemon that meet one of the conditions, and for word of its coming and going."""
        rules = {f"sender='{NAME}',{condition}" for condition in conditions}
        rules.add(f"sender='{DBUS.bus_name}',member='NameOwnerChanged',arg0='{NAME}'")
        for rule in rules ^ self._rules:
            member = "AddMatch" if rule in rules else "RemoveMatch"
            self._exchange(new_method_call(DBUS, member, "s", (f"type='signal',{rule}",)))
            self._rules ^= {rule}

    def receive(self) -> None:
        """Takes in all that has come."""
        while self.socket.wait(0):
            self._transfer()

    def _connect(self) -> Socket:
        while self.location.is_trusted() and not self.wait_policy.is_closed:
            try:
                return Socket(self.location.address)
            except TimeoutError:
                if not self.wait_policy.waits:
                    break
        raise BusLost

    def _exchange(self, call: Any, *, may_start: bool = False) -> Any:
        if not may_start:
            call.header.flags |= MessageFlag.no_auto_start
        serial = self.socket.queue(call)
        self._await_reply(serial)
        reply = self._replies.pop(serial)
        if reply.header.message_type == MessageType.error:
            raise explain(reply.header.fields[HeaderFields.error_name], str(reply.body[0]) if reply.body else "")
        return reply

    def _await_reply(self, serial: int) -> None:
        # Counted, and not read from a clock, which runs on while this program is stopped.
        silence = 0.0
        while serial not in self._replies:
            with self.wait_policy.ended_by_interrupt() if silence else nullcontext():
                is_ready = self.socket.wait(LOOK_UP_INTERVAL)
            if is_ready:
                self._transfer()
                continue
            silence += LOOK_UP_INTERVAL
            if self.wait_policy.is_closed or (silence >= REPLY_TIMEOUT and not self.wait_policy.waits):
                raise not_answering()
            if silence == REPLY_TIMEOUT:
                log.warning("ks0108d does not answer. Waiting for it.")

    def _transfer(self) -> None:
        with signals_blocked(HANDLED_SIGNALS):
            for message in self.socket.transfer():
                fields = message.header.fields
                if HeaderFields.reply_serial in fields:
                    self._replies[fields[HeaderFields.reply_serial]] = message
                # Anyone can address a signal to this connection. The others have passed its rules.
                elif message.header.message_type == MessageType.signal and HeaderFields.destination not in fields:
                    self._hear(fields, message.body)

    def _hear(self, fields: dict[Any, Any], values: tuple[Any, ...]) -> None:
        sender = fields.get(HeaderFields.sender)
        if sender != DBUS.bus_name:
            path, member = fields[HeaderFields.path], fields[HeaderFields.member]
            self.announcements.append(Announcement(path, member, values, is_current=sender == self.daemon))
        elif values[1] == self.daemon:
            self.daemon = None
