"""Asking the daemon why it refuses a frame."""

from __future__ import annotations

from ._advice import DAEMON_ERRORS
from ._link import Link
from ._names import CANVAS
from ._recording import REFUSALS
from ._wire import Entry
from .errors import Error, Unsupported


def refusal_of(link: Link, path: str, entries: list[Entry]) -> Error | None:
    """The first fault in the frame, with a message that names no entry. None if the daemon can name none."""
    try:
        (refusals,) = link.call(path, CANVAS, "CheckDraw", "aa{sv}", entries)
    except (Unsupported, *REFUSALS):
        return None
    if not refusals:
        return None
    index, error_name, message = refusals[0]
    error = DAEMON_ERRORS.get(error_name, Error)(message)
    error.entry = index if index >= 0 else None
    return error
