"""Layers, screens, notifications and the display's settings."""

import os
from concurrent.futures import ThreadPoolExecutor

from harness import DaemonTest, box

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
