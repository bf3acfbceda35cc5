"""Shows that check.py fails for each kind of breach, and passes additions: test_check.py PROGRAMS.

The programs stay as they are, and a copy of the first release is edited: what is added to the copy
is something that the programs have lost, and the other way round.
"""

import shutil
import sys
import tempfile
import unittest
from pathlib import Path

import command_line
from check import Judge, breaches_of

PROGRAMS = Path(sys.argv.pop(1))
FIRST_RELEASE = Path(__file__).parent / "d5bad7c"


class EditedRelease(unittest.TestCase):
    def setUp(self) -> None:
        self.release = Path(self.enterContext(tempfile.TemporaryDirectory())) / "release"
        shutil.copytree(FIRST_RELEASE, self.release)

    def edit(self, file: str, old: str, new: str) -> None:
        text = (self.release / file).read_text(encoding="utf-8")
        self.assertIn(old, text)
        (self.release / file).write_text(text.replace(old, new, 1), encoding="utf-8")

    def report(self, name: str, replace: tuple[str, ...] = ()) -> str:
        checks = dict(Judge(PROGRAMS, self.release, list(replace)).checks())
        return "\n".join(breaches_of(checks[name]))

    def assert_caught(self, name: str, *phrases: str) -> None:
        report = self.report(name)
        for phrase in phrases:
            self.assertIn(phrase, report)

    def test_a_lost_or_changed_member_fails(self) -> None:
        self.edit("interface/display.xml", '"DismissAll"', '"Lost"')
        self.edit("interface/display.xml", '"FrameChanged"', '"Silenced"')
        self.edit("interface/layer.xml", '"Name" type="s" access="read"', '"Name" type="s" access="readwrite"')
        self.edit("interface/simulator.xml", 'name="pin" type="s"', 'name="pin" type="u"')
        self.assert_caught("interface", "Display1.Lost()", "Silenced()", "Layer1.Name s write", "IsHigh(u)")

    def test_a_new_member_or_a_new_right_to_write_passes(self) -> None:
        self.edit("interface/display.xml", '<method name="Sync">', '<method name="Refresh">')
        self.edit("interface/layer.xml", '"X" type="i" access="readwrite"', '"X" type="i" access="read"')
        self.assertEqual(self.report("interface"), "")

    def test_a_loss_from_the_command_line_fails(self) -> None:
        lost = [
            "ks0108ctl lost: -h",
            "ks0108ctl layer lost: -h",
            "ks0108ctl text: --lost",
            "ks0108ctl text: --font",
            "ks0108ctl rect: --fill VALUE",
            "ks0108ctl rect: --ink = lost",
            "ks0108ctl power: positional 1 = lost",
            "ks0108ctl line: positionals 1",
            "ks0108ctl clear: positionals 9",
            "ks0108d: -Q",
        ]
        (self.release / "command-line.txt").write_text("\n".join(["ks0108ctl text: --font VALUE", *lost]))
        self.assertEqual(self.report("command-line").splitlines(), [f"no longer offered: {line}" for line in lost])

    def test_an_optional_or_repeated_positional_passes(self) -> None:
        released = command_line.positional_counts("bar [OPTIONS] <X> <VALUE>")
        for usage in ("bar <LEFT> [VALUE]", "bar <X> <VALUE>...", "bar <X> <VALUE> [LABEL]"):
            self.assertLess(released, command_line.positional_counts(usage))

    def test_a_changed_exit_code_fails(self) -> None:
        self.edit("exit-codes.cases", "? 64", "? 63")
        self.assert_caught("exit-64-usage", "exits 64, not 63")

    def test_a_lost_line_fails(self) -> None:
        self.edit("output.cases", "> 5x7\n", "> 5x7\n> lost\n")
        self.assert_caught("fonts", "no longer prints 'lost'")

    def test_an_added_line_passes(self) -> None:
        self.edit("output.cases", "> 5x7\n", "")
        self.assertEqual(self.report("fonts"), "")

    def test_a_changed_picture_fails_until_it_is_replaced(self) -> None:
        self.edit("drawing.cases", "pixel 3 4", "pixel 2 4")
        self.assert_caught("pixel", "the picture pixel has changed", "released:", "\n...#.", "today:", "\n..#..")
        self.assertEqual(self.report("pixel", replace=("pixel",)), "")
        self.assertEqual(self.report("pixel"), "")

    def test_a_pin_map_that_is_read_differently_fails(self) -> None:
        self.edit("maps/generic.toml", "rs = 25", "rs = 27")
        self.assert_caught("map-generic", "no longer prints 'rs=GPIO25'")

    def test_a_pin_map_that_is_refused_fails(self) -> None:
        self.edit("maps/every-key.toml", "max_fps", "lost_key")
        self.assert_caught("map-every-key", "the daemon did not start")

    def test_a_state_file_that_is_refused_fails(self) -> None:
        self.edit("states/layers.json", '"version":1', '"version":0')
        self.assert_caught("restore-layers", "the picture restored-layers has changed", "no longer prints")


if __name__ == "__main__":
    unittest.main()
