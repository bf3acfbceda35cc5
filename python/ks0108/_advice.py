"""From D-Bus's errors to exceptions that say what to do."""

from pathlib import Path

from .errors import (
    AccessDenied,
    Error,
    HardwareError,
    InvalidArgument,
    LimitExceeded,
    NotFound,
    NotRunning,
    Unsupported,
)

DAEMON_ERRORS: dict[str, type[Error]] = {
    "InvalidArgument": InvalidArgument,
    "LimitExceeded": LimitExceeded,
    "NotFound": NotFound,
    "AccessDenied": AccessDenied,
    "Hardware": HardwareError,
}
# What enabling the service creates.
ENABLED_UNIT = Path("/etc/systemd/system/dbus-org.ks0108d.Display1.service")


class DaemonLost(NotRunning):
    """The daemon has left, so a call can be made again without being carried out twice."""

    def __init__(self, message: str = "ks0108d has stopped.\nSee why: journalctl -u ks0108d -n 20") -> None:
        super().__init__(message)


class BusLost(DaemonLost):
    """The connection is of no more use."""


def explain(error_name: str, message: str) -> Error:
    family, _, name = error_name.rpartition(".")
    if family == "org.ks0108d.Error":
        return DAEMON_ERRORS.get(name, Error)(message)
    if name == "AccessDenied":
        return AccessDenied(
            "You are not permitted to use the display.\n"
            "Join the ks0108d group (sudo adduser $USER ks0108d), and log in again."
        )
    if name == "UnknownObject":
        return NotFound(message)
    if name in ("UnknownMethod", "UnknownProperty", "UnknownInterface", "InvalidArgs"):
        return Unsupported(
            f"{message}\nThe daemon may be older than this package. "
            "After an upgrade, restart it: sudo systemctl restart ks0108d"
        )
    if name == "LimitsExceeded":
        return LimitExceeded(f"D-Bus is at one of its own limits: {message}\nStop a program that floods it.")
    if name in ("ServiceUnknown", "NameHasNoOwner", "NoReply", "Disconnected"):
        return DaemonLost()
    return Error(f"{error_name}: {message}")


def not_running() -> NotRunning:
    if ENABLED_UNIT.exists():
        cure = "The service is enabled, but did not start. See why: journalctl -u ks0108d -n 20"
    else:
        cure = "Start the service (sudo systemctl enable --now ks0108d), or try it without a panel: ks0108d --simulate"
    return NotRunning(f"ks0108d is not running.\n{cure}")


def not_answering() -> NotRunning:
    return NotRunning(
        "ks0108d is running, but does not answer.\nSee its log, and restart it: sudo systemctl restart ks0108d"
    )
