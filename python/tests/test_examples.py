"""The example that needs buttons. tests/e2e/docs.rs runs the others."""

import subprocess
import sys

from harness import PROJECT, DaemonTest


class Examples(DaemonTest):
    def test_the_timer_counts_down_rings_until_it_is_dismissed_and_leaves_nothing(self) -> None:
        with self.rig.spawn([sys.executable, "-B", f"{PROJECT}/examples/timer.py", "1"], subprocess.DEVNULL):
            self.await_glass(bool)
            ready = self.glass()
            self.lcd.press("enter")
            self.await_glass(lambda _dots: [one.text for one in self.lcd.notifications()] == ["Time is up"])
            self.lcd.press("enter")
            self.await_glass(lambda dots: dots == ready)
        self.await_glass(lambda dots: not dots)
