"""The notifications that this program has sent, until they end."""

from __future__ import annotations

from dataclasses import dataclass

from ._link import Link, log
from ._names import DISPLAY, ROOT
from ._recording import REFUSALS, now
from ._wire import Entry


@dataclass
class NotificationRecord:
    text: str
    options: Entry
    sent_at: int = 0
    #: Why it has gone.
    ending: str | None = None
    #: A forked child does not send it again, since its parent does.
    is_inherited: bool = False


class NotificationRecords:
    def __init__(self) -> None:
        self._by_id: dict[int, NotificationRecord] = {}

    def post(self, link: Link, record: NotificationRecord) -> NotificationRecord:
        """Returns the record that will have the ending. That is the earlier one, if this replaces it."""
        sent_at = now()
        (number,) = link.call(ROOT, DISPLAY, "PostNotification", "sa{sv}", record.text, record.options)
        posted = self._by_id.setdefault(number, record)
        posted.text, posted.options, posted.sent_at, posted.is_inherited = record.text, record.options, sent_at, False
        return posted

    def end(self, number: int, reason: str) -> None:
        if record := self._by_id.pop(number, None):
            record.ending = reason

    def inherit(self) -> None:
        for record in self._by_id.values():
            record.is_inherited = True

    def restore(self, link: Link, saved_at: int) -> None:
        for number, record in list(self._by_id.items()):
            (is_there,) = link.call(ROOT, DISPLAY, "HasNotification", "x", number)
            has_old_text = record.sent_at > saved_at and record.options["name"][1] != ""
            if record.is_inherited:
                if not is_there:
                    self.end(number, "owner-left")
            elif has_old_text or not is_there:
                self._post_again(link, number, record)

    def _post_again(self, link: Link, number: int, record: NotificationRecord) -> None:
        try:
            self.post(link, record)
        except REFUSALS as error:
            log.warning("A notification cannot be shown again: %s", error)
            self.end(number, "withdrawn")
        if sum(other is record for other in self._by_id.values()) > 1:
            del self._by_id[number]
