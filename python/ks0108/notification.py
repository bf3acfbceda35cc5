"""Waiting for a notification to go."""

from __future__ import annotations

from ._notification_records import NotificationRecord
from ._session import Session


class SentNotification:
    """What `Display.notify` returns."""

    def __init__(self, session: Session, record: NotificationRecord) -> None:
        self._session = session
        self._record = record

    def wait(self, timeout: float | None = None) -> str | None:
        """Why it has gone, or None if it is still there after `timeout` seconds. 0 only looks.

        The reason is "dismissed", "timeout", "withdrawn" (by its name) or "owner-left".
        """
        self._session.wait_until(lambda: self._record.ending is not None, timeout)
        return self._record.ending
