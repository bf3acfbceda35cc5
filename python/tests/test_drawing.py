"""The operations, judged by the glass and against ks0108ctl."""

import inspect
import json
import math
import re
from typing import Any

from harness import PROJECT, DaemonTest, Dots, box, dots_of
from PIL import Image

import ks0108

BOX = {"x": 3, "y": 5, "width": 60, "height": 40}
TEXT = {"x": 3, "y": 5, "text": "Some words that are too long for their box"}
# Between them these give every field, each with a value that is not its default.
SAMPLES: list[tuple[str, dict[str, Any]]] = [
    ("clear", {}),
    ("pixel", {"x": 3, "y": 5, "ink": "invert"}),
    ("line", {"x0": 1, "y0": 2, "x1": 90, "y1": 50, "thickness": 3, "ink": "invert"}),
    ("rect", {**BOX, "radius": 6, "thickness": 3, "ink": "invert"}),
    ("rect", {**BOX, "fill": True}),
    ("circle", {"x": 40, "y": 30, "radius": 20, "thickness": 3, "ink": "invert"}),
    ("circle", {"x": 40, "y": 30, "radius": 20, "fill": True}),
    ("arc", {"x": 40, "y": 30, "radius": 20, "start": -30.5, "sweep": 200, "thickness": 3, "ink": "invert"}),
    ("arc", {"x": 40, "y": 30, "radius": 20, "start": 0, "sweep": 100, "fill": True}),
    ("polygon", {"points": [(1, 2), (70, 9), (30, 60)], "thickness": 3, "ink": "invert"}),
    ("polygon", {"points": [(1, 2), (70, 9), (30, 60)], "fill": True}),
    ("text", {**TEXT, "font": "5x7", "scale": 2, "ink": "invert", "background": "none"}),
    ("text", {**TEXT, **BOX, "height": 50, "align": "right", "valign": "bottom"}),
    ("text", {**TEXT, **BOX, "wrap": False, "ellipsis": False}),
    ("text", {**TEXT, "text": "Fits", "width": 90, "marquee": True, "speed": 9}),
    ("text", {**TEXT, "text": "Up", "rotate": 90}),
    ("bitmap", {**BOX, "width": 8, "height": 2, "rows": b"\xf1\x8f", "ink": "invert", "background": "none"}),
    ("scroll", {"dx": 3, "dy": -5}),
    ("print", {"text": "one\ntwo", "font": "4x6"}),
    ("print", {"text": "Several lengthy expressions overflowing", "wrap": "words"}),
    ("graph", {**BOX, "values": [9] + [1] * 200, "fit": True}),
    ("bar", {**BOX, "value": None, "gaps": True}),
    ("dial", {**BOX, "value": None, "gaps": True}),
    ("text", {**TEXT, "text": 1013}),
    ("text", {**TEXT, "text": 21.5}),
    ("qr", {"x": 3, "y": 5, "text": "Hi", "size": 30, "ink": "off"}),
    ("bar", {**BOX, "value": 7.5, "min": 5, "max": 10, "vertical": True, "ink": "off"}),
    ("dial", {**BOX, "value": 7, "min": 5, "max": 10, "ink": "off"}),
    ("graph", {**BOX, "values": [1, 2.5, 2], "min": -1, "max": 5, "style": "columns", "gaps": True, "ink": "off"}),
]


def documented_operations() -> dict[str, tuple[list[str], list[str]]]:
    """What each needs, and what it takes."""
    table = (PROJECT / "docs/dbus.md").read_text().split("| `op` | Needs | Takes |\n")[1].split("\n\n")[0]
    rows = [[re.findall(r"`(\w+)`", cell) for cell in row.split("|")[1:4]] for row in table.splitlines()[1:]]
    return {name: (needs, takes) for (name,), needs, takes in rows}


def as_json(op: str, fields: dict[str, Any]) -> str:
    entry = {"op": op, **fields}
    if "points" in entry:
        entry["points"] = [coordinate for point in entry["points"] for coordinate in point]
    return json.dumps([entry], default=bytes.hex)


class Operations(DaemonTest):
    def test_every_documented_operation_has_a_method_and_a_sample_with_every_field(self) -> None:
        operations = documented_operations()
        self.assertIn("graph", operations)
        for op, (needs, takes) in operations.items():
            with self.subTest(op):
                parameters = list(inspect.signature(getattr(self.lcd, op)).parameters)
                self.assertEqual(parameters[: len(needs)], needs)
                self.assertLessEqual(set(takes), set(parameters[len(needs) :]))
                sampled = {field for name, fields in SAMPLES if name == op for field in fields}
                self.assertLessEqual({*needs, *takes}, sampled)

    def test_every_operation_draws_what_ks0108ctl_draws(self) -> None:
        def backdrop() -> None:
            with self.lcd.frame() as frame:
                frame.clear()
                frame.rect(0, 0, 30, 64, fill=True)

        for op, fields in SAMPLES:
            with self.subTest(op=op, fields=fields):
                backdrop()
                self.rig.output_of(f"ks0108ctl draw <<<'{as_json(op, fields)}'")
                expected = self.glass()
                self.assertNotEqual(expected, box(0, 0, 30, 64))
                backdrop()
                getattr(self.lcd, op)(**fields)
                self.assertEqual(self.glass(), expected)

    def test_none_is_a_gap_in_a_graph(self) -> None:
        self.lcd.graph(0, 0, 5, 4, (value for value in [4, 4, None, 4, 4]), style="columns")
        self.assertEqual(self.glass(), box(0, 0, 2, 4) | box(3, 0, 2, 4))

    def test_none_and_nan_are_no_reading_on_every_gauge(self) -> None:
        def picture(op: str, value: float | None) -> Dots:
            with self.lcd.frame() as frame:
                frame.clear()
                getattr(frame, op)(0, 0, 60, 40, [1, value, 2] if op == "graph" else value)
            return self.glass()

        for op in ("bar", "dial", "graph"):
            with self.subTest(op):
                self.assertEqual(picture(op, None), picture(op, math.nan))
                self.assertNotEqual(picture(op, None), picture(op, 0))
        with self.assertRaises(ks0108.InvalidArgument):
            self.lcd.bar(0, 0, 9, 9, math.nan, gaps=False)

    def test_a_frame_shows_nothing_until_its_end(self) -> None:
        with self.lcd.frame() as frame:
            frame.pixel(1, 2)
            frame.pixel(128 / 2, 3)  # type: ignore[arg-type]
            self.assertEqual(self.glass(), set())
        self.assertEqual(self.glass(), {(1, 2), (64, 3)})
        with self.assertRaisesRegex(ks0108.Error, "frame is over"):
            frame.pixel(0, 0)

    def test_nothing_of_a_failed_frame_is_drawn(self) -> None:
        with self.assertRaises(ZeroDivisionError), self.lcd.frame() as frame:
            frame.pixel(1, 2)
            frame.pixel(1 // 0, 2)
        with self.assertRaisesRegex(ks0108.NotFound, "Entry 1 .*10x21") as caught, self.lcd.frame() as frame:
            frame.pixel(1, 2)
            frame.text(0, 0, "Hi", font="10x21")
        self.assertEqual((self.glass(), caught.exception.entry), (set(), 1))

    def test_an_error_has_the_daemons_message(self) -> None:
        with self.assertRaises(ks0108.InvalidArgument) as caught:
            self.lcd.rect(0, 0, -1, 5)
        self.assertNotIn("Entry", str(caught.exception))
        self.assertIn(str(caught.exception), self.rig.shell("ks0108ctl rect 0 0 -1 5").stderr)
        with self.assertRaisesRegex(ks0108.LimitExceeded, "4096|4,096"):
            self.lcd.text(0, 0, "x" * 5000)

    def test_what_dbus_cannot_carry_is_refused_and_the_connection_lives(self) -> None:
        layer = self.lcd.layer("bound")
        mistakes: list[tuple[str, tuple[object, ...], str]] = [
            ("text", (0, 0, "a\0b"), "NUL"),
            ("text", (0, 0, None), "must be text"),
            ("text", (0, 0, "x" * (40 << 20)), "Split it up"),
            ("pixel", (0.5, 0), "whole number"),
            ("pixel", (None, 0), "must be a number"),
            ("pixel", (2**31, 0), "between"),
            ("bar", (0, 0, 9, 9, "50"), r"float\(\)"),
            ("bitmap", (0, 0, 8, 1, "ff"), "must be bytes"),
            ("polygon", ([1, 2, 3],), "pairs"),
            ("image", ("photo.jpg",), "Image.open"),
        ]
        layer.pixel(4, 4)
        for op, arguments, message in mistakes:
            with self.subTest(message), self.assertRaisesRegex(ks0108.Error, message):
                getattr(layer, op)(*arguments)
        self.assertEqual(self.glass(), {(4, 4)})


class Images(DaemonTest):
    def test_one_bit_is_dot_for_dot_at_any_width(self) -> None:
        image = Image.effect_noise((13, 9), 90).convert("1")
        self.lcd.image(image, 5, 7)
        self.assertEqual(self.glass(), dots_of(image, 5, 7))
        self.assertEqual(dots_of(self.lcd.snapshot().to_image()), self.glass())
        self.lcd.image(image, 5, 7, invert=True)
        self.assertEqual(self.glass(), box(5, 7, 13, 9) - dots_of(image, 5, 7))

    def test_in_a_picture_dark_is_on_and_transparent_is_off(self) -> None:
        image = Image.new("RGBA", (4, 1))
        for x, colour in enumerate([(0, 0, 0, 255), (255, 255, 255, 255), (0, 0, 0, 0), (255, 255, 255, 0)]):
            image.putpixel((x, 0), colour)
        self.lcd.image(image)
        self.assertEqual(self.glass(), {(0, 0)})
        self.lcd.image(image, invert=True)
        self.assertEqual(self.glass(), {(1, 0)})

    def test_greys_are_dithered_unless_that_is_declined(self) -> None:
        dark_grey = Image.new("L", (40, 40), 64)
        self.lcd.image(dark_grey)
        self.assertAlmostEqual(len(self.glass()), 1200, delta=40)
        self.lcd.image(dark_grey, dither=False)
        self.assertEqual(self.glass(), box(0, 0, 40, 40))
