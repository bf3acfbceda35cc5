"""What the tests share: a daemon for each, and ways to look at its glass."""

import os
import re
import subprocess
import sys
import textwrap
import unittest
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from unittest import mock

from PIL import Image
from rig import PATIENCE, sandbox

from ks0108 import Display

PROJECT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(os.environ["KS0108_PROGRAMS"])
RUN = [sys.executable, "-B", "-m", "ks0108", "run"]

Dots = set[tuple[int, int]]


def dots_of(image: Image.Image, x: int = 0, y: int = 0) -> Dots:
    """Those that are set, as if the image lay at x, y."""
    levels = image.convert("L").tobytes()
    return {(x + index % image.width, y + index // image.width) for index, level in enumerate(levels) if level}


def box(x: int, y: int, width: int, height: int) -> Dots:
    return {(column, row) for column in range(x, x + width) for row in range(y, y + height)}


class SandboxTest(unittest.TestCase):
    """Neither this process nor its children can reach a D-Bus outside the scratch folder."""

    def setUp(self) -> None:
        self.rig = self.enterContext(sandbox(PROGRAMS, PROJECT / "tests/released/cases"))
        self.rig.environment["PYTHONPATH"] = str(PROJECT / "python")
        self.enterContext(mock.patch.dict(os.environ, self.rig.environment, clear=True))
        self._daemon = self.enterContext(ExitStack())

    def start_daemon(self, pin_map: str = "quiet") -> None:
        (self.rig.folder / "notify").unlink(missing_ok=True)
        self.rig.running_daemon = self._daemon.enter_context(self.rig.daemon(f"--config {Path('maps', pin_map)}.toml"))

    def stop_daemon(self) -> None:
        self.rig.state_after_stopping()
        self._daemon.close()

    def restart(self, *, keeps_state: bool, pin_map: str = "quiet") -> None:
        """Without the state, this is `systemctl stop` and `start`."""
        self.stop_daemon()
        if not keeps_state:
            self.rig.state_file.unlink()
        self.start_daemon(pin_map)

    def display(self, *, wait: bool = True) -> Display:
        return self.enterContext(Display(wait=wait))

    def glass(self) -> Dots:
        picture = self.rig.glass()
        return dots_of(Image.frombytes("1", (picture.width, picture.height), picture.rows))

    def await_glass(self, is_right: Callable[[Dots], bool]) -> None:
        self.assertTrue(any(is_right(self.glass()) for _ in self.rig.watch_glass()), "the glass never came right")

    def write(self, name: str, source: str) -> None:
        (self.rig.folder / name).parent.mkdir(exist_ok=True)
        (self.rig.folder / name).write_text(textwrap.dedent(source).lstrip("\n"))

    def run_command(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        command = [*RUN, *arguments]
        return subprocess.run(
            command, cwd=self.rig.folder, capture_output=True, text=True, timeout=PATIENCE, check=False
        )

    def run_script(self, source: str, *arguments: str, options: str = "") -> str:
        """Runs a script for an OLED, which must succeed in silence, and returns what it prints."""
        self.write("script.py", source)
        ran = self.run_command(*options.split(), "script.py", *arguments)
        self.assertEqual((ran.returncode, ran.stderr), (0, ""))
        return ran.stdout

    def assert_refused(self, source: str, message: str) -> None:
        self.write("script.py", source)
        ran = self.run_command("script.py")
        self.assertEqual(ran.returncode, os.EX_UNAVAILABLE, ran.stderr)
        self.assertRegex(ran.stderr, re.compile(rf"\Ascript.py:\d+: .*{message}", re.DOTALL))

    @contextmanager
    def paused_script(self, source: str) -> Iterator["Script"]:
        """For a script that prints a line and then waits for one, with `input("\\n")`, wherever it is to be looked at."""
        self.write("paused.py", source)
        with subprocess.Popen(
            [*RUN, "paused.py"], cwd=self.rig.folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as process:
            try:
                script = Script(process)
                script.await_pause()
                yield script
            finally:
                process.kill()


class Script:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self.process = process

    def await_pause(self) -> None:
        assert self.process.stdout and self.process.stdout.readline(), "the script has ended"

    def resume(self) -> None:
        assert self.process.stdin
        print(file=self.process.stdin, flush=True)

    def step(self) -> None:
        self.resume()
        self.await_pause()

    def finish(self) -> None:
        self.resume()
        assert self.process.wait(PATIENCE) == 0


class DaemonTest(SandboxTest):
    """The daemon runs, and its glass is blank."""

    def setUp(self) -> None:
        super().setUp()
        self.enterContext(self.rig.bus(""))
        self.start_daemon()
        self.lcd = self.display()
        self.lcd.clear()
