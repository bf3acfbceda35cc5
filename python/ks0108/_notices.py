"""The notifications that this program has sent, until they end."""

from __future__ import annotations

from dataclasses import dataclass

from ._link import Link, log
from ._names import DISPLAY, ROOT
from ._recording import REFUSALS, now
from ._wire import Entry


@dataclass
class Notice:
    text: str
    options: Entry
    sent_at: int = 0
    #: Why it has gone.
    ending: str | None = None
    #: A forked child does not send it again, since its parent does.
    is_inherited: bool = False


class Notices:
    def __init__(self) -> None:
        self._by_id: dict[int, Notice] = {}

    def post(self, link: Link, notice: Notice) -> Notice:
        """Returns the notice that will have the ending. That is the earlier one, if this replaces it."""
        sent_at = now()
        (number,) = link.call(ROOT, DISPLAY, "PostNotification", "sa{sv}", notice.text, notice.options)
        posted = self._by_id.setdefault(number, notice)
        posted.text, posted.options, posted.sent_at, posted.is_inherited = notice.text, notice.options, sent_at, False
        return posted

    def end(self, number: int, reason: str) -> None:
        if notice := self._by_id.pop(number, None):
            notice.ending = reason

    def inherit(self) -> None:
        for notice in self._by_id.values():
            notice.is_inherited = True

    def restore(self, link: Link, saved_at: int) -> None:
        for number, notice in list(self._by_id.items()):
            (is_there,) = link.call(ROOT, DISPLAY, "HasNotification", "x", number)
            has_old_text = notice.sent_at > saved_at and notice.options["name"][1] != ""
            if notice.is_inherited:
                if not is_there:
                    self.end(number, "owner-left")
            elif has_old_text or not is_there:
                self._post_again(link, number, notice)

    def _post_again(self, link: Link, number: int, notice: Notice) -> None:
        try:
            self.post(link, notice)
        except REFUSALS as error:
            log.warning("A notification cannot be shown again: %s", error)
            self.end(number, "withdrawn")
        if sum(other is notice for other in self._by_id.values()) > 1:
            del self._by_id[number]
