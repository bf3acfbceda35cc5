"""Hearing the buttons, and taking them."""

import time
from concurrent.futures import ThreadPoolExecutor

from harness import DaemonTest
from rig import PATIENCE

import ks0108


class Buttons(DaemonTest):
    def test_presses_come_in_order_and_none_is_lost_meanwhile(self) -> None:
        with self.lcd.presses() as presses:
            self.assertIsNone(presses.wait(0))
            for button in ["up", "enter", "up"]:
                self.lcd.press(button)
            self.assertEqual(
                [presses.wait(PATIENCE), presses.wait(PATIENCE), next(iter(presses))], ["up", "enter", "up"]
            )
        with self.assertRaisesRegex(ks0108.Error, "closed"):
            presses.wait(0)

    def test_a_wrong_name_is_refused_and_a_map_without_buttons_has_none(self) -> None:
        with self.assertRaisesRegex(ks0108.Error, "enter"):
            self.lcd.press("entre")
        self.assertEqual(self.lcd.buttons, [])

    def test_the_top_layer_takes_them_until_it_gives_them_back(self) -> None:
        lower, upper = self.lcd.layer("lower"), self.lcd.layer("upper", z=1)
        with lower.take_buttons() as lower_presses:
            with upper.take_buttons() as upper_presses:
                self.assertTrue(upper.takes_buttons)
                self.lcd.press("left")
                self.assertEqual(upper_presses.wait(PATIENCE), "left")
            self.assertFalse(upper.takes_buttons)
            self.lcd.press("right")
            self.assertEqual(lower_presses.wait(PATIENCE), "right")

    def test_a_button_that_is_not_taken_keeps_its_usual_effect(self) -> None:
        layer = self.lcd.layer("mine", screen="a")
        self.lcd.layer("other", screen="b")
        with layer.take_buttons("enter", "enter-long") as presses:
            self.assertCountEqual(layer.taken_buttons, ["enter", "enter-long"])
            for button in ("enter-long", "enter", "down"):
                self.lcd.press(button)
            self.assertEqual([presses.wait(PATIENCE), presses.wait(PATIENCE)], ["enter-long", "enter"])
            self.assertEqual((self.lcd.current_screen, presses.wait(0)), ("b", None))
        with self.assertRaisesRegex(ks0108.Error, "enter"):
            layer.take_buttons("entre")
        self.assertFalse(layer.takes_buttons)

    def test_long_presses_are_heard(self) -> None:
        with self.lcd.layer("menu").take_buttons() as presses:
            self.lcd.press("back-long")
            self.assertEqual(presses.wait(PATIENCE), "back-long")

    def test_presses_that_the_program_drops_give_the_buttons_back(self) -> None:
        layer = self.lcd.layer("menu")
        presses = layer.take_buttons()
        self.assertTrue(layer.takes_buttons)
        del presses
        self.assertFalse(layer.takes_buttons)

    def test_without_waiting_a_stop_ends_the_wait_for_a_press(self) -> None:
        with self.display(wait=False).presses() as presses, ThreadPoolExecutor() as threads:
            press = threads.submit(presses.wait, PATIENCE)
            self.stop_daemon()
            self.assertRaises(ks0108.NotRunning, press.result)

    def test_a_waiting_layer_takes_them_again_after_a_restart(self) -> None:
        with self.lcd.layer("menu").take_buttons() as presses, ThreadPoolExecutor() as threads:
            press = threads.submit(presses.wait, PATIENCE)
            self.stop_daemon()
            self.start_daemon()
            other = self.display()
            deadline = time.monotonic() + PATIENCE
            while not any(layer.takes_buttons for layer in other.layers().values()):
                self.assertLess(time.monotonic(), deadline)
            other.press("back")
            self.assertEqual(press.result(), "back")
