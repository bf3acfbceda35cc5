"""`python3 -m ks0108 run` is like `python3`, as far as the script can tell."""

import os
import signal

from harness import DaemonTest, SandboxTest
from rig import PATIENCE

DOT = """
    import board, adafruit_ssd1306
    oled = adafruit_ssd1306.SSD1306_I2C(64, 32, board.I2C())
    oled.pixel(0, 0, 1)
    oled.show()
"""


class LikePython(SandboxTest):
    def test_arguments_name_neighbours_and_exit_code(self) -> None:
        self.write("game/board.py", "SQUARES = 64")
        self.write("game/main.py", "import sys, board\nprint(__name__, board.SQUARES, *sys.argv)\nsys.exit(3)")
        ran = self.run_command("game/main.py", "--help", "-x", "1", "--", "b")
        self.assertEqual((ran.returncode, ran.stdout), (3, "__main__ 64 game/main.py --help -x 1 -- b\n"))

    def test_a_traceback_starts_in_the_script(self) -> None:
        self.write("script.py", "\n1 / 0")
        ran = self.run_command("script.py")
        self.assertEqual(ran.returncode, 1)
        self.assertRegex(ran.stderr, r'(?s)\ATraceback[^\n]*\n  File "[^"]*script.py".*ZeroDivisionError')

    def test_a_missing_script_is_named(self) -> None:
        ran = self.run_command("nothing.py")
        self.assertEqual(ran.returncode, os.EX_NOINPUT)
        self.assertIn("Cannot read nothing.py", ran.stderr)

    def test_an_installed_library_is_not_loaded(self) -> None:
        self.write("digitalio.py", "raise SystemExit('the real one')")
        self.assertEqual(self.run_script("import digitalio; print(digitalio.Pull.UP.name)"), "UP\n")


class Placing(DaemonTest):
    def test_scripts_share_the_panel(self) -> None:
        self.run_script(DOT, options="--layer left -x 0 -y 1")
        self.run_script(DOT, options="--screen weather -x 64 -z 2")
        self.assertEqual(self.glass(), {(0, 1), (64, 16)})
        layer = self.lcd.layers()["oled-weather"]
        self.assertEqual((layer.screen, layer.z), ("weather", 2))

    def test_a_signal_handler_can_clear_it_in_the_midst_of_drawing(self) -> None:
        with self.paused_script(f"""{DOT}
    import signal, sys
    signal.signal(signal.SIGTERM, lambda *_: (oled.fill(0), oled.show(), sys.exit(7)))
    print(flush=True)
    while True:
        oled.show()
    """) as script:
            self.assertEqual(self.glass(), {(32, 16)})
            script.process.send_signal(signal.SIGTERM)
            self.assertEqual(script.process.wait(PATIENCE), 7)
        self.assertEqual(self.lcd.layers(), {})

    def test_an_exit_handler_of_the_script_can_clear_it(self) -> None:
        self.run_script(f"    import atexit; atexit.register(lambda: (oled.fill(0), oled.show())){DOT}")
        self.assertEqual(self.lcd.layers(), {})
