#!/usr/bin/python3
"""A kitchen timer on a screen of its own. Enter starts it, and stops it. Needs python3-ks0108.

Usage: timer.py [SECONDS]
"""

import math
import sys
import time

from ks0108 import Display, Layer, Presses


def show(layer: Layer, left: int, total: int) -> None:
    width, height = layer.width, layer.height
    with layer.frame() as frame:
        clock = f"{left // 60}:{left % 60:02}"
        frame.text(0, 0, clock, font="10x20", width=width, height=height - 10, align="center", valign="middle")
        frame.bar(0, height - 8, width, 8, left, max=total)


def count_down(layer: Layer, presses: Presses, total: int) -> bool:
    """Returns false if a press has stopped it."""
    end = time.monotonic() + total
    while (left := end - time.monotonic()) > 0:
        show(layer, math.ceil(left), total)
        if presses.wait(timeout=left % 1):
            return False
    show(layer, 0, total)
    return True


total = int(sys.argv[1]) if len(sys.argv) > 1 else 180

# It takes only Enter, so the other buttons still change the screen.
with Display() as lcd, lcd.layer("timer", screen="timer") as layer, layer.take_buttons("enter") as presses:
    while True:
        show(layer, total, total)
        presses.wait()
        if count_down(layer, presses, total):
            lcd.notify("Time is up", seconds=0, bound=True).wait()
