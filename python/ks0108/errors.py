"""The exceptions. Each message names the cause and the cure."""

from __future__ import annotations

import os


class Error(Exception):
    """The base of all that this package raises."""

    #: What ks0108ctl exits with for the same cause.
    exit_code = os.EX_DATAERR
    #: Of a frame that the daemon refuses, the index of the operation at fault.
    entry: int | None = None


class InvalidArgument(Error, ValueError):
    """A wrong value. Nothing of its frame was drawn."""


class LimitExceeded(Error):
    """More than the daemon takes."""


class NotFound(Error):
    """No such layer, screen or font."""


class AccessDenied(Error):
    """Another user's layer, or a display that this user may not use."""

    exit_code = os.EX_NOPERM


class HardwareError(Error):
    """The picture is kept, but is not on the panel."""

    exit_code = os.EX_IOERR


class NotRunning(Error):
    """No daemon answers."""

    exit_code = os.EX_UNAVAILABLE


class Unsupported(Error):
    """Something that this daemon, or a stand-in for an OLED, cannot do."""

    exit_code = os.EX_UNAVAILABLE
