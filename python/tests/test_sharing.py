"""Layers, screens, notifications and the display's settings."""

import os
from concurrent.futures import ThreadPoolExecutor

from harness import DaemonTest, box
from rig import PATIENCE

import ks0108


class Layers(DaemonTest):
    def test_a_layer_covers_moves_hides_and_goes(self) -> None:
        self.lcd.pixel(11, 21)
        with self.lcd.layer("a clock/é", 10, 20, 4, 3) as layer:
            layer.pixel(0, 0)
            self.assertEqual(self.glass(), {(10, 20)})
            self.assertEqual(str(layer.snapshot()), "#...\n....\n....")
            layer.transparent = True
            layer.x = 9
            self.assertEqual(self.glass(), {(9, 20), (11, 21)})
            layer.visible = False
            self.assertEqual(self.glass(), {(11, 21)})
            found = self.lcd.layers()["a clock/é"]
            self.assertEqual((found.x, found.y, found.width, found.height, found.owner), (9, 20, 4, 3, os.geteuid()))
        self.assertEqual(self.lcd.layers(), {})
        with self.assertRaises(ks0108.NotFound):
            layer.clear()

    def test_only_a_kept_layer_outlasts_its_program(self) -> None:
        with ks0108.Display() as lcd:
            lcd.layer("kept", 0, 0, 1, 1, keep=True).pixel(0, 0)
            lcd.layer("bound", 5, 0, 1, 1).pixel(0, 0)
            self.assertEqual(self.glass(), {(0, 0), (5, 0)})
        self.await_glass(lambda dots: dots == {(0, 0)})
        with self.assertRaisesRegex(ks0108.Error, "closed"):
            lcd.clear()

    def test_a_layer_with_a_wrong_setting_is_not_made(self) -> None:
        with self.assertRaises(ks0108.InvalidArgument):
            self.lcd.layer("wrong", timeout=-1)
        self.assertEqual(self.lcd.layers(), {})

    def test_screens_take_turns(self) -> None:
        for x, screen in enumerate("abc"):
            self.lcd.layer(screen, screen=screen).pixel(x, 0)
        self.assertEqual((self.lcd.screens, self.glass()), (["a", "b", "c"], {(0, 0)}))
        self.lcd.previous_screen()
        self.assertEqual(self.glass(), {(2, 0)})
        self.lcd.current_screen = "a"
        self.lcd.next_screen()
        self.assertEqual((self.lcd.current_screen, self.glass()), ("b", {(1, 0)}))

    def test_screens_have_an_order_and_a_time(self) -> None:
        first = self.lcd.layer("z", screen="z", screen_order=-1, screen_seconds=1)
        self.lcd.layer("a", screen="a", screen_seconds=3600).pixel(1, 1)
        self.assertEqual((self.lcd.screens, first.screen_seconds), (["z", "a"], 1))
        self.await_glass(lambda dots: dots == {(1, 1)})
        first.screen_order = 1
        self.assertEqual(self.lcd.screens, ["a", "z"])

    def test_a_layer_that_timed_out_returns_whole_with_the_next_drawing(self) -> None:
        layer = self.lcd.layer("brief", 10, 0, 4, 4)
        layer.pixel(0, 0)
        layer.borrow(backlight=7)
        presses = self.enterContext(layer.take_buttons())
        layer.timeout = 1
        self.await_glass(lambda dots: not dots)
        self.assertEqual((layer.width, self.lcd.backlight), (4, 100))
        with self.assertRaises(ks0108.NotFound):
            layer.text(0, 0, "Hi", font="10x21")
        self.assertEqual(self.lcd.layers(), {})
        layer.pixel(1, 1)
        layer.timeout = 0
        self.lcd.press("up")
        self.assertEqual((self.glass(), self.lcd.backlight, presses.wait(PATIENCE)), ({(10, 0), (11, 1)}, 7, "up"))

    def test_a_layer_that_someone_removed_stays_away(self) -> None:
        layer = self.lcd.layer("unwanted", timeout=600)
        self.rig.output_of("ks0108ctl layer remove unwanted")
        with self.assertRaises(ks0108.NotFound):
            layer.pixel(0, 0)
        self.restart(keeps_state=False)
        self.assertEqual(self.lcd.layers(), {})

    def test_what_a_killed_program_borrowed_goes_back(self) -> None:
        with self.paused_script("""
            import ks0108
            layer = ks0108.Display().layer("night")
            layer.borrow(backlight=5, inverted=True, power=False)
            layer.give_back("power")
            input("\\n")
            """):
            self.assertEqual((self.lcd.backlight, self.lcd.inverted, self.lcd.power), (5, True, True))
        self.await_glass(lambda dots: not dots)
        self.assertEqual((self.lcd.backlight, self.lcd.inverted), (100, False))

    def test_a_display_that_the_program_drops_takes_its_layers_along(self) -> None:
        lcd = ks0108.Display()
        lcd.layer("dropped").pixel(0, 0)
        self.assertEqual(self.glass(), {(0, 0)})
        del lcd
        self.await_glass(lambda dots: not dots)

    def test_threads_share_a_display(self) -> None:
        with ThreadPoolExecutor(4) as threads:
            list(threads.map(lambda x: self.lcd.pixel(x, 0), range(128)))
        self.assertEqual(self.glass(), box(0, 0, 128, 1))


class TheDisplay(DaemonTest):
    def test_notifications_queue_and_go(self) -> None:
        for name in "abcd":
            self.lcd.notify(f"Door {name}", 600, name=name)
        self.assertNotEqual(self.glass(), set())
        self.lcd.dismiss("c")
        self.lcd.dismiss()
        self.assertEqual(self.lcd.notifications(), [(name, f"Door {name}", 600, os.geteuid()) for name in "bd"])
        self.lcd.dismiss_all()
        self.assertEqual(self.glass(), set())

    def test_a_notification_says_why_it_went(self) -> None:
        alarm = self.lcd.notify("Leak", 0, name="leak")
        self.assertIsNone(alarm.wait(0))
        again = self.lcd.notify("Still leaking", 0, name="leak")
        self.rig.output_of("ks0108ctl dismiss")
        self.assertEqual((alarm.wait(PATIENCE), again.wait(0)), ("dismissed", "dismissed"))
        named = self.lcd.notify("Door", 0, name="door")
        self.lcd.dismiss("door")
        self.assertEqual((named.wait(PATIENCE), self.lcd.notify("Hi", 1).wait(PATIENCE)), ("withdrawn", "timeout"))

    def test_only_a_bound_notification_goes_with_its_program(self) -> None:
        self.lcd.notify("Stays", 0)
        only_one = self.glass()
        with ks0108.Display() as lcd:
            lcd.notify("Goes", 0, bound=True)
            self.assertNotEqual(self.glass(), only_one)
        self.await_glass(lambda dots: dots == only_one)

    def test_a_notification_that_is_cut_off_warns(self) -> None:
        with self.assertLogs("ks0108") as log:
            self.lcd.notify("line\n" * 200)
        self.assertIn("cut off after 12 pages", log.output[0])

    def test_many_texts_are_measured_at_once(self) -> None:
        self.assertEqual(self.lcd.measure_all(["Hi", ("Hi", "4x6"), ""], "10x20")[:2], [(20, 20), (8, 6)])

    def test_settings_reach_the_glass(self) -> None:
        self.lcd.inverted = True
        self.assertEqual(self.glass(), box(0, 0, 128, 64))
        self.lcd.power = False
        self.assertEqual(self.glass(), set())
        with self.assertRaises(ks0108.InvalidArgument):
            self.lcd.backlight = 101
        with self.assertRaises(AttributeError):
            self.lcd.width = 3

    def test_it_describes_itself(self) -> None:
        self.assertEqual((self.lcd.model, self.lcd.healthy, self.lcd.screens_paused), ("sg12864c", True, False))
        self.assertIn("10x20", self.lcd.fonts)
        self.assertEqual(self.lcd.measure("Hi", "10x20"), (20, 20))
        before = self.lcd.statistics()["transfers"]
        self.lcd.refresh()
        self.lcd.sync()
        self.assertGreater(self.lcd.statistics()["transfers"], before)
