"""After a restart or a reload of the daemon, the panel shows what it showed before. The program makes no call meanwhile."""

import random
import signal
import tracemalloc
from collections.abc import Callable
from typing import Any

from harness import PROJECT, DaemonTest, Dots, box
from rig import PATIENCE

import ks0108


def draw_at_random(chance: random.Random, canvas: ks0108.Canvas) -> None:
    """Nothing here clears the canvas, and much of it depends on what was there."""
    x, y = chance.randrange(-4, 128), chance.randrange(-4, 64)
    with canvas.frame(sync=False) as frame:
        choices: list[Callable[[], None]] = [
            lambda: frame.rect(x, y, 9, 5, fill=True, ink="invert"),
            lambda: frame.text(x, y, str(chance.randrange(1000))),
            lambda: frame.line(x, y, 20, 20, ink="off"),
            lambda: frame.scroll(chance.randint(-1, 1), 0),
            lambda: frame.print(chance.choice(["word ", "a line\n", "."])),
        ]
        chance.choice(choices)()


def work_at_random(chance: random.Random, lcd: ks0108.Display, layers: dict[str, ks0108.Layer]) -> None:
    name, number, flag = chance.choice("abcd"), chance.randrange(1, 60), chance.random() < 0.5
    if name not in layers or chance.random() < 0.05:
        screen = chance.choice(["", "one", "two"])
        layers[name] = lcd.layer(name, number, number // 2, 70, 30, z=number % 2, screen=screen, keep=flag)
    layer = layers[name]
    choices: list[Callable[[], object]] = [
        *[lambda: draw_at_random(chance, layer)] * 8,
        *[lambda: draw_at_random(chance, lcd)] * 3,
        lambda: layers.pop(name).remove(),
        lambda: setattr(layer, chance.choice(["x", "y", "z"]), number),
        lambda: setattr(layer, chance.choice(["visible", "transparent"]), flag),
        lambda: layer.borrow(backlight=number) if flag else layer.borrow(inverted=number % 2 == 0),
        layer.give_back,
        lambda: setattr(lcd, "backlight", number) if flag else setattr(lcd, "inverted", number % 2 == 0),
        lcd.next_screen,
        lambda: lcd.notify(str(number), 0, name=name, bound=flag),
        lcd.dismiss,
        lcd.dismiss_all,
    ]
    chance.choice(choices)()


class Restarts(DaemonTest):
    def assert_survives_restarts(self) -> None:
        before = self.glass()
        self.assertNotEqual(before, set())
        for keeps_state in (True, False, True):
            self.restart(keeps_state=keeps_state)
            self.await_glass(lambda dots: dots == before)

    def test_layers_return_with_their_pictures_and_in_their_order(self) -> None:
        self.lcd.rect(100, 0, 9, 9, fill=True, ink="invert")
        programs = [self.display(), self.lcd]
        for number in range(6):
            layer = programs[number % 2].layer(f"layer {9 - number}", 5 * number, 0, 20, 20, keep=number == 2)
            layer.rect(0, 0, 20, 20)
            layer.print(str(number))
        self.rig.output_of("ks0108ctl layer set 'layer 4' -y 30")
        self.assert_survives_restarts()

    def test_a_long_history_returns_and_its_console_carries_on(self) -> None:
        for make in (lambda: self.lcd, lambda: self.lcd.layer("long")):
            pictures = []
            for restarts in (False, True):
                canvas, chance = make(), random.Random(3)
                canvas.clear()
                for _ in range(300):
                    draw_at_random(chance, canvas)
                if restarts:
                    self.restart(keeps_state=False)
                canvas.print("The end")
                pictures.append(self.glass())
            self.assertEqual(pictures[0], pictures[1])

    def test_what_a_layer_clipped_stays_away_after_it_has_grown(self) -> None:
        self.lcd.layer("growing", 0, 0, 4, 4).rect(0, 0, 9, 9, fill=True)
        self.lcd.layer("growing", 0, 0, 20, 20).pixel(19, 19)
        self.assert_survives_restarts()

    def test_a_marquee_outlasts_a_long_history_unless_it_was_drawn_over(self) -> None:
        layer = self.lcd.layer("radio")
        for y in (0, 20):
            layer.text(0, y, "A title that is much too long", width=40, marquee=True, speed=60)
        layer.rect(0, 20, 40, 8, fill=True)
        for x in range(140):
            with layer.frame(sync=False) as frame:
                frame.pixel(x, 63)
        self.restart(keeps_state=False)
        self.await_glass(lambda dots: box(0, 63, 128, 1) <= dots)
        first = self.glass()
        self.await_glass(lambda dots: dots != first)
        self.assertEqual(self.glass() - box(0, 0, 40, 8), box(0, 20, 40, 8) | box(0, 63, 128, 1))

    def test_memory_stays_bounded_without_a_clear(self) -> None:
        layer = self.lcd.layer("busy")
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        for count in range(400):
            with layer.frame(sync=False) as frame:
                frame.bitmap(0, 0, 512, 64, bytes([count % 256]) * 4096, ink="invert", background="none")
        self.assertLess(tracemalloc.get_traced_memory()[0], 400 * 4096 // 4)

    def test_what_another_program_drew_later_is_not_drawn_over(self) -> None:
        self.lcd.rect(0, 0, 9, 9, fill=True)
        self.lcd.backlight = 30
        self.rig.output_of("ks0108ctl clear; ks0108ctl pixel 50 50; ks0108ctl backlight 60")
        self.restart(keeps_state=True)
        self.assertEqual((self.lcd.backlight, self.glass()), (60, {(50, 50)}))

    def test_two_programs_both_get_their_part_of_the_base_canvas_back(self) -> None:
        for x, lcd in enumerate([self.display(), self.display()]):
            if not x:
                lcd.clear()
            for y in range(140):
                with lcd.frame(sync=False) as frame:
                    frame.pixel(x, y)
        self.assert_survives_restarts()

    def test_a_killed_daemon_gets_the_frames_that_it_had_not_saved(self) -> None:
        layer = self.lcd.layer("kept", 20, 0, 9, 9, keep=True)
        self.lcd.pixel(0, 0, ink="invert")
        self.restart(keeps_state=True)
        older_state = self.rig.state_file.read_bytes()
        self.lcd.pixel(1, 0, ink="invert")
        layer.pixel(0, 0)
        self.stop_daemon()
        self.rig.state_file.write_bytes(older_state)
        self.start_daemon()
        self.await_glass(lambda dots: dots == {(0, 0), (1, 0), (20, 0)})

    def test_the_chosen_screen_the_settings_and_the_notifications_return(self) -> None:
        for x, screen in enumerate("ab"):
            self.lcd.layer(screen, screen=screen).pixel(x, 0)
        self.rig.output_of("ks0108ctl screen show b; ks0108ctl screen pause")
        self.lcd.inverted = True
        alarm = self.lcd.notify("Leak", 0, bound=True)
        self.assert_survives_restarts()
        state = self.lcd.current_screen, self.lcd.screens_paused, len(self.lcd.notifications()), alarm.wait(0)
        self.assertEqual(state, ("b", True, 1, None))
        self.lcd.dismiss()
        self.assertEqual(alarm.wait(PATIENCE), "dismissed")

    def test_a_loan_returns_unless_someone_overruled_it(self) -> None:
        self.lcd.layer("night").borrow(backlight=5, inverted=True)
        self.rig.output_of("ks0108ctl backlight 60")
        self.assert_survives_restarts()
        self.assertEqual(self.lcd.backlight, 100)

    def test_loans_return_in_their_order_and_over_the_value_that_was_set(self) -> None:
        older, newer = self.lcd.layer("older"), self.lcd.layer("newer")
        self.lcd.backlight = 50
        newer.borrow(backlight=20)
        older.borrow(backlight=10)
        self.restart(keeps_state=False)
        levels = [self.lcd.backlight]
        for layer in (older, newer):
            layer.remove()
            levels.append(self.lcd.backlight)
        self.assertEqual(levels, [10, 20, 50])

    def test_buttons_are_taken_again_while_nobody_waits_for_one(self) -> None:
        layer = self.lcd.layer("menu")
        presses = self.enterContext(layer.take_buttons("up"))
        self.restart(keeps_state=False)
        path = "/org/ks0108d/Display1/layer/menu org.ks0108d.Layer1"
        self.rig.output_of(
            f"until busctl --user get-property org.ks0108d.Display1 {path} TakenButtons | grep up; do :; done"
        )
        self.rig.output_of("busctl --user call $DISPLAY1 PressButton s up")
        self.assertEqual(presses.wait(PATIENCE), "up")

    def test_a_layer_that_was_removed_during_a_stop_does_not_return(self) -> None:
        with self.lcd.layer("brief") as layer:
            layer.pixel(0, 0)
            self.stop_daemon()
        self.start_daemon()
        self.await_glass(lambda dots: not dots)

    def test_a_panel_that_was_cleared_does_not_get_the_splash_back(self) -> None:
        self.write("splash.toml", (PROJECT / "config/generic.toml").read_text())
        self.restart(keeps_state=False, pin_map=f"{self.rig.folder}/splash")
        self.await_glass(lambda dots: not dots)

    def test_random_work_with_restarts_looks_as_it_does_without(self) -> None:
        for seed in range(3):
            with self.subTest(seed=seed):
                undisturbed, disturbed = (self.pictures_of_random_work(seed, rate) for rate in (0, 0.1))
                self.assertEqual([step for step, dots in enumerate(disturbed) if dots != undisturbed[step]], [])

    def pictures_of_random_work(self, seed: int, restart_rate: float) -> list[bytes]:
        self.lcd.close()
        self.restart(keeps_state=False)
        work, fate = random.Random(seed), random.Random(seed + 1000)
        layers: dict[str, ks0108.Layer] = {}
        pictures = []
        with ks0108.Display() as lcd:
            lcd.screens_paused = True
            for _ in range(100):
                work_at_random(work, lcd, layers)
                if fate.random() < restart_rate:
                    self.disturb(fate)
                pictures.append(lcd.snapshot().rows + bytes([lcd.backlight]))
        return pictures

    def disturb(self, chance: random.Random) -> None:
        assert self.rig.running_daemon
        if chance.random() < 0.3:
            self.rig.running_daemon.kill()
            self._daemon.close()
            self.start_daemon()
        else:
            self.restart(keeps_state=chance.random() < 0.5)


class Reloads(DaemonTest):
    def reload(self, pin_map: str) -> None:
        assert self.rig.running_daemon
        (self.rig.folder / "own.toml").write_text((self.rig.folder / f"maps/{pin_map}.toml").read_text())
        self.rig.running_daemon.send_signal(signal.SIGHUP)

    def test_a_size_and_a_place_that_were_left_to_the_panel_follow_it(self) -> None:
        def expected(width: int) -> Callable[[Dots], Any]:
            return lambda dots: dots == box(0, 0, width, 1) | {(width // 2 - 1, 10), (5, 20)}

        (self.rig.folder / "own.toml").write_text((self.rig.folder / "maps/quiet.toml").read_text())
        self.restart(keeps_state=True, pin_map=f"{self.rig.folder}/own")
        self.lcd.layer("whole").line(0, 0, 300, 0)
        self.lcd.layer("centred", None, 10, 2, 1).pixel(0, 0)
        self.lcd.layer("fixed", 5, 20, 2, 1).pixel(0, 0)
        for pin_map, width in [("64x64", 64), ("quiet", 128)]:
            self.reload(pin_map)
            self.await_glass(expected(width))
        self.restart(keeps_state=True, pin_map="64x64")
        self.await_glass(expected(64))
