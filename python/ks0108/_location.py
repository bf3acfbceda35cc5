"""Where a daemon may be: on the system bus, the session bus, or the private one of `ks0108d --simulate`."""

from __future__ import annotations

import os
import stat
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from .errors import InvalidArgument

Bus = Literal["system", "session"]


@dataclass(frozen=True)
class Location:
    address: str
    private_folder: Path | None = None

    def is_trusted(self) -> bool:
        """Anyone can make a folder of the private one's name in /tmp, so ask before each connection."""
        return self.private_folder is None or _is_mine(self.private_folder, forbidden_mode=0o077)


def candidates(bus: Bus | None) -> list[Location]:
    """In the order in which ks0108ctl tries them."""
    if bus not in (None, "system", "session"):
        raise InvalidArgument(f'There is no bus {bus!r}. Say "system" or "session", or leave it out to try both.')
    locations = []
    if bus != "session":
        system = os.environ.get("DBUS_SYSTEM_BUS_ADDRESS") or "unix:path=/var/run/dbus/system_bus_socket"
        locations.append(Location(system))
    if bus != "system":
        runtime = Path(os.environ.get("XDG_RUNTIME_DIR") or f"/run/user/{os.geteuid()}")
        locations.append(Location(os.environ.get("DBUS_SESSION_BUS_ADDRESS") or _address_in(runtime)))
        locations.extend(Location(_address_in(folder), folder) for folder in _private_folders())
    return locations


def _private_folders() -> list[Path]:
    parents = [Path(os.environ.get("TMPDIR") or "/tmp")]
    runtime = os.environ.get("XDG_RUNTIME_DIR")
    if runtime and _is_mine(Path(runtime), forbidden_mode=0o022):
        parents.insert(0, Path(runtime))
    return [parent / f"ks0108d-{os.geteuid()}" for parent in parents]


def _address_in(folder: Path) -> str:
    # jeepney reads an escaped byte as a character, so only an address's own punctuation is escaped.
    path = "".join(f"%{ord(letter):02x}" if letter in "%,;=" else letter for letter in str(folder / "bus"))
    return f"unix:path={path}"


def _is_mine(folder: Path, forbidden_mode: int) -> bool:
    try:
        found = folder.lstat()
    except OSError:
        return False
    return stat.S_ISDIR(found.st_mode) and found.st_uid == os.geteuid() and not found.st_mode & forbidden_mode
