"""Programs that fork or close their descriptors, and processes that are stopped."""

import os
import signal
import time
from unittest import mock

from harness import DaemonTest

import ks0108

OPEN = """
    import os, sys, ks0108
    lcd = ks0108.Display()
    layer = lcd.layer("mine")
    layer.pixel(0, 0)
"""
# The descriptors' numbers go to files, which must stay open and empty.
CLOSE_AND_REUSE = """
    os.closerange(3, 256)
    files = [open(f"file-{number}", "w") for number in range(8)]
"""
CHECK_FILES = """
    lcd.close()
    print({os.fstat(file.fileno()).st_size for file in files}, flush=True)
"""


class Forking(DaemonTest):
    def test_a_script_that_becomes_a_daemon_connects_again_and_keeps_its_layer(self) -> None:
        with self.paused_script(f"""{OPEN}
    if os.fork():
        os._exit(0)
    {CLOSE_AND_REUSE}
    input("\\n")
    layer.pixel(1, 0)
    input("\\n")
    {CHECK_FILES}""") as script:
            script.process.wait()
            script.step()
            self.await_glass(lambda dots: dots == {(0, 0), (1, 0)})
            script.resume()
            assert script.process.stdout
            self.assertEqual(script.process.stdout.readline(), "{0}\n")
        self.await_glass(lambda dots: not dots)

    def test_descriptors_may_be_closed_without_a_fork(self) -> None:
        script = f"{OPEN}{CLOSE_AND_REUSE}    layer.pixel(1, 0); print(str(lcd.snapshot())[:3]){CHECK_FILES}"
        self.assertEqual(self.run_script(script), "##.\n{0}\n")

    def test_children_draw_on_their_parents_layer_and_leave_it_to_the_parent(self) -> None:
        printed = self.run_script(f"""{OPEN}
    import warnings
    warnings.simplefilter("ignore", DeprecationWarning)  # for a fork beside a thread
    presses = layer.take_buttons()
    with lcd, layer, presses:
        for y in range(1, 4):
            if not os.fork():
                for x in range(20):
                    layer.pixel(x, y)
                sys.exit()
        for x in range(20):
            layer.pixel(x, 0)
        print([os.wait()[1] for _ in range(3)], str(lcd.snapshot()).count("#"))
        lcd.press("up")
        print(presses.wait(30))
    """)
        self.assertEqual(printed, "[0, 0, 0] 80\nup\n")

    def test_a_child_that_never_draws_does_not_keep_its_parents_layer_up(self) -> None:
        with self.paused_script(f"""{OPEN}
    if os.fork():
        os._exit(0)
    input("\\n")
    """) as script:
            self.await_glass(lambda dots: not dots)
            script.resume()

    def test_a_child_that_draws_takes_the_layer_over_when_its_parent_ends(self) -> None:
        with self.paused_script(f"""{OPEN}
    if os.fork():
        os.wait()
    layer.pixel(1, 0)
    input("\\n")
    """) as script:
            layer = self.lcd.layers()["mine"]
            self.rig.output_of("ks0108ctl --layer mine pixel 9 9")
            script.process.kill()
            self.await_glass(lambda dots: dots == {(0, 0), (1, 0)})
            self.assertEqual(layer.width, 128)
            script.resume()


class Stopping(DaemonTest):
    """The 25 s after which a call is overdue are cut short here."""

    WARNS_ON_STDOUT = """
    import logging, sys, ks0108._link
    logging.basicConfig(stream=sys.stdout)
    """

    def process_of(self, name: str) -> int:
        call = "busctl --user call org.freedesktop.DBus / org.freedesktop.DBus GetConnectionUnixProcessID s"
        return int(self.rig.output_of(f"{call} {name}").split()[1])

    def test_a_call_waits_out_a_stopped_daemon_bus_or_program_and_is_carried_out_once(self) -> None:
        for name in ("org.ks0108d.Display1", "org.freedesktop.DBus"):
            process = self.process_of(name)
            # A warning counts as a pause, so the calls before the first pause have their full time.
            source = f"""{self.WARNS_ON_STDOUT}{OPEN}
    input("\\n")
    ks0108._link.REPLY_TIMEOUT = 0.5
    layer.pixel(1, 0, ink="invert")
    input("\\n")
    """
            with self.subTest(name), self.paused_script(source) as script:
                os.kill(process, signal.SIGSTOP)
                try:
                    script.step()  # as far as its warning
                    script.process.send_signal(signal.SIGSTOP)
                    # The clock must pass the timeout while the program stands still.
                    time.sleep(0.6)
                    script.process.send_signal(signal.SIGCONT)
                finally:
                    os.kill(process, signal.SIGCONT)
                script.await_pause()
                self.assertEqual(self.glass(), {(0, 0), (1, 0)})
                script.finish()
            self.await_glass(lambda dots: not dots)

    def test_without_waiting_an_overdue_call_fails(self) -> None:
        lcd, process = self.display(wait=False), self.process_of("org.ks0108d.Display1")
        os.kill(process, signal.SIGSTOP)
        with mock.patch("ks0108._link.REPLY_TIMEOUT", 0.5), self.assertRaisesRegex(ks0108.NotRunning, "not answer"):
            lcd.sync()
        os.kill(process, signal.SIGCONT)
        lcd.pixel(1, 1)
        self.assertEqual(self.glass(), {(1, 1)})
