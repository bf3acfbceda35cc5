"""Finding the daemon, and outliving it."""

import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from harness import DaemonTest, SandboxTest
from rig import PATIENCE

import ks0108


class Finding(SandboxTest):
    def start_daemon_with_a_private_dbus(self, pin_map: str = "quiet") -> None:
        self.start_daemon(pin_map)
        # That dbus-daemon says "ready" on the same socket, and sooner.
        self.rig.output_of("until ks0108ctl sync; do :; done")

    def test_without_a_daemon_it_says_how_to_start_one(self) -> None:
        with self.assertRaisesRegex(ks0108.NotRunning, "not running.\n.*(systemctl|journalctl)"):
            ks0108.Display()
        self.assert_refused("import Adafruit_SSD1306 as a; a.SSD1306_128_64(None)", "not running")

    def test_the_private_dbus_is_used_only_while_it_is_private(self) -> None:
        self.start_daemon_with_a_private_dbus()
        self.display().notify("Found")
        self.assertIn("Found", self.rig.output_of("ks0108ctl status"))
        with self.assertRaises(ks0108.NotRunning):
            ks0108.Display("system")
        (self.rig.folder / f"ks0108d-{os.geteuid()}").chmod(0o755)
        with self.assertRaises(ks0108.NotRunning):
            ks0108.Display()
        self.stop_daemon()

    def test_it_outlives_a_private_dbus(self) -> None:
        self.start_daemon_with_a_private_dbus()
        layer = self.display().layer("mine", 0, 0, 2, 1)
        self.stop_daemon()
        self.start_daemon_with_a_private_dbus()
        layer.pixel(1, 0)
        self.assertRegex(self.rig.output_of("ks0108ctl snapshot --glass --format ascii"), r"\A\.#\.+\n")

    def test_the_system_bus_comes_first(self) -> None:
        self.start_daemon_with_a_private_dbus("64x64")
        with ExitStack() as private_daemon:
            private_daemon.push(self._daemon.pop_all())
            self.enterContext(self.rig.bus(""))
            self.start_daemon()
            os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = os.environ["DBUS_SESSION_BUS_ADDRESS"]
            os.environ["DBUS_SESSION_BUS_ADDRESS"] += "-that-is-missing"
            self.assertEqual(self.display().width, 128)
            self.assertEqual(self.enterContext(ks0108.Display("session")).width, 64)

    def test_a_user_who_may_not_draw_is_told_the_group(self) -> None:
        self.enterContext(self.rig.bus('<deny send_destination="org.ks0108d.Display1"/>'))
        self.start_daemon()
        with self.assertRaisesRegex(ks0108.AccessDenied, "adduser"):
            ks0108.Display()

    def test_only_the_first_call_may_start_the_service(self) -> None:
        self.write("services/org.ks0108d.Display1.service", """
            [D-BUS Service]
            Name=org.ks0108d.Display1
            Exec=/bin/sh -c "echo $$ >>starts; exec ks0108d --simulate --config maps/quiet.toml >log 2>&1"
            """)  # fmt: skip
        self.enterContext(
            self.rig.bus(f'</policy><servicedir>{self.rig.folder}/services</servicedir><policy user="0">')
        )
        lcd = self.display(wait=False)
        starts = self.rig.folder / "starts"
        (first_start,) = starts.read_text().split()
        subprocess.run(["kill", "-KILL", first_start], check=True)
        for _ in range(3):
            with self.assertRaises(ks0108.NotRunning):
                lcd.clear()
        self.assertEqual(starts.read_text().split(), [first_start])


class Restarts(DaemonTest):
    def test_a_call_waits_and_finds_its_layer_as_it_was(self) -> None:
        layer = self.lcd.layer("mine", 10, 10, 9, 9, screen="s")
        layer.x = 20
        self.stop_daemon()
        with self.assertLogs("ks0108") as log, ThreadPoolExecutor() as threads:
            drawn = threads.submit(layer.pixel, 1, 2)
            while not log.output and not drawn.done():
                os.sched_yield()
            self.start_daemon()
            drawn.result(PATIENCE)
        self.assertEqual((self.glass(), layer.screen), ({(21, 12)}, "s"))

    def test_without_waiting_a_call_fails_and_a_later_one_succeeds(self) -> None:
        lcd = self.display(wait=False)
        lcd.layer("removed").remove()
        self.stop_daemon()
        with self.assertRaisesRegex(ks0108.NotRunning, "has stopped"):
            lcd.pixel(1, 1)
        self.start_daemon()
        lcd.pixel(2, 2)
        self.assertEqual((self.glass(), lcd.layers()), ({(2, 2)}, {}))
