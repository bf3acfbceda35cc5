"""Outliving the daemon: waiting for it to return, and making the layers again."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from ._advice import DaemonLost
from ._blueprint import Blueprint
from ._link import Link
from .errors import Error

Outcome = TypeVar("Outcome")

# In seconds. A D-Bus that has gone cannot say when it is back.
RETRY_INTERVAL = 0.25

log = logging.getLogger("ks0108")


class Session:
    """Threads may share one."""

    def __init__(self, link: Link, *, waits: bool) -> None:
        self.location = link.location
        #: Whether a call waits for a daemon that has gone. If not it fails, and the next one tries again.
        self.waits = waits
        #: The layers that this program has made, by name.
        self.blueprints: dict[str, Blueprint] = {}
        self._link: Link | None = link
        self._is_closed = False
        self._lock = threading.RLock()

    def call(self, path: str, interface: str, member: str, signature: str = "", *arguments: object) -> Any:
        return self.persist(lambda link: link.call(path, interface, member, signature, *arguments))

    def persist(self, step: Callable[[Link], Outcome]) -> Outcome:
        """Runs `step`. If the daemon goes before that has succeeded, runs it again when one is back."""
        has_warned = False
        while True:
            try:
                return self.attempt(step)
            except DaemonLost:
                if not self.waits:
                    raise
            if not has_warned:
                log.warning("ks0108d has stopped. Waiting for it to return.")
                has_warned = True
            try:
                time.sleep(RETRY_INTERVAL)
            except (KeyboardInterrupt, SystemExit):
                # Or a `finally` that clears the panel would wait all over again.
                self.waits = False
                raise

    def attempt(self, step: Callable[[Link], Outcome]) -> Outcome:
        """Runs `step` on the daemon, or on a successor that is there already."""
        with self._lock:
            if self._is_closed:
                raise Error("This Display is closed. Draw inside its `with` block, or open another.")
            if self._link:
                try:
                    return step(self._link)
                except DaemonLost:
                    self._drop_link()
            self._link = self._reconnect()
            return step(self._link)

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            self._drop_link()

    def _drop_link(self) -> None:
        if self._link:
            self._link.close()
        self._link = None

    def _reconnect(self) -> Link:
        link = Link(self.location, may_start=False)
        try:
            for blueprint in list(self.blueprints.values()):
                blueprint.restore(link)
        except BaseException:
            link.close()
            raise
        return link
