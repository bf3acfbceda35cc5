"""A daemon with a simulated panel, on a dbus-daemon of its own, seen only from outside."""

import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from picture import Picture

NAME = "org.ks0108d.Display1"
ROOT = "/org/ks0108d/Display1"
SIMULATOR = "/org/ks0108d/Simulator"
DEFAULT_MAP = "quiet"
# In seconds. It is only there so that a broken test ends.
PATIENCE = 60
BUS_CONFIG = """<busconfig><listen>{address}</listen><policy context="default">
<allow user="*"/><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>{rule}
</policy></busconfig>"""


class RigError(Exception):
    """The programs could not be brought as far as a result."""


@dataclass
class Rig:
    folder: Path
    environment: dict[str, str]
    running_daemon: "subprocess.Popen[str] | None" = None

    @property
    def state_file(self) -> Path:
        return self.folder / "run/state.json"

    def shell(self, command: str) -> subprocess.CompletedProcess[str]:
        with self.spawn(["bash", "-eo", "pipefail", "-c", command], subprocess.PIPE) as shell:
            try:
                output, errors = shell.communicate(timeout=PATIENCE)
            except subprocess.TimeoutExpired:
                raise RigError(f"`{command}` did not end") from None
            return subprocess.CompletedProcess(command, shell.returncode, output, errors)

    def output_of(self, command: str) -> str:
        ran = self.shell(command)
        if ran.returncode != 0:
            raise RigError(f"`{command}` failed: {ran.stderr}")
        return ran.stdout

    def glass(self) -> Picture:
        call = f"busctl --user --json=short call {NAME}"
        reply = self.output_of(f"{call} {ROOT} {NAME} Sync && {call} {SIMULATOR} org.ks0108d.Simulator1 Glass")
        width, height, rows = json.loads(reply)["data"]
        return Picture(width, height, bytes(rows))

    def watch_glass(self) -> Iterator[Picture]:
        """The glass again and again, until patience ends."""
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            yield self.glass()

    def state_after_stopping(self) -> bytes:
        assert self.running_daemon
        self.running_daemon.terminate()
        self.running_daemon.wait(PATIENCE)
        return self.state_file.read_bytes()

    @contextmanager
    def spawn(self, arguments: list[str], output: int) -> Iterator["subprocess.Popen[str]"]:
        """A process that is killed afterwards, with all that it has started."""
        with subprocess.Popen(
            arguments,
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            encoding="utf-8",
            errors="backslashreplace",
            start_new_session=True,
        ) as process:
            try:
                yield process
            finally:
                if process.returncode is None:
                    os.killpg(process.pid, signal.SIGKILL)

    @contextmanager
    def bus(self, rule: str) -> Iterator[None]:
        address = self.environment["DBUS_SESSION_BUS_ADDRESS"]
        (self.folder / "bus.conf").write_text(BUS_CONFIG.format(address=address, rule=rule))
        with self.spawn(
            ["dbus-daemon", "--nofork", "--print-address", "--config-file=bus.conf"], subprocess.PIPE
        ) as bus:
            if not (bus.stdout and bus.stdout.readline()):
                raise RigError(f"dbus-daemon did not start: {bus.communicate()[1]}")
            yield

    @contextmanager
    def daemon(self, arguments: str) -> Iterator["subprocess.Popen[str]"]:
        # Readiness comes as it does for systemd, since the log may be reworded.
        service = f"NOTIFY_SOCKET=$PWD/notify RUNTIME_DIRECTORY=$PWD/run exec ks0108d --simulate {arguments} >log 2>&1"
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as notifications:
            notifications.bind(str(self.folder / "notify"))
            notifications.settimeout(0.1)
            with self.spawn(["bash", "-c", service], subprocess.DEVNULL) as daemon:
                deadline = time.monotonic() + PATIENCE
                while not says_ready(notifications):
                    if daemon.poll() is not None or time.monotonic() > deadline:
                        raise RigError(f"the daemon did not start: {(self.folder / 'log').read_text()}")
                yield daemon


def says_ready(notifications: socket.socket) -> bool:
    try:
        return b"READY=1" in notifications.recv(4096)
    except TimeoutError:
        return False


@contextmanager
def sandbox(programs: Path, release: Path) -> Iterator[Rig]:
    """A scratch folder with the release's inputs, and commands that can reach no bus outside it."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "run").mkdir()
        for part in ("inputs", "maps"):
            (folder / part).symlink_to(release.resolve() / part)
        environment = {
            "PATH": f"{programs.resolve()}:{os.environ['PATH']}",
            "LANG": "C.UTF-8",
            "TMPDIR": name,
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={name}/bus",
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={name}/no-system-bus",
            "DISPLAY1": f"{NAME} {ROOT} {NAME}",
            "CANVAS1": f"{NAME} {ROOT} org.ks0108d.Canvas1",
            "SIMULATOR1": f"{NAME} {SIMULATOR} org.ks0108d.Simulator1",
        }
        yield Rig(folder, environment)


@contextmanager
def serving(programs: Path, release: Path, settings: dict[str, str]) -> Iterator[Rig]:
    """A sandbox with a running daemon. README.md explains the settings."""
    with ExitStack() as stack:
        rig = stack.enter_context(sandbox(programs, release))
        if "state" in settings:
            shutil.copy(release / "states" / f"{settings['state']}.json", rig.state_file)
        stack.enter_context(rig.bus(settings.get("policy", "")))
        arguments = f"--config maps/{settings.get('map', DEFAULT_MAP)}.toml {settings.get('flags', '')}"
        rig.running_daemon = stack.enter_context(rig.daemon(arguments))
        yield rig
