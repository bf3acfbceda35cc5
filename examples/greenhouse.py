#!/usr/bin/python3
"""A page of readings. Each update is one frame, so the whole page changes at once. Needs python3-ks0108."""

from __future__ import annotations

import itertools
import math
import os
import shutil
import time

from ks0108 import Display, Frame


def temperature(minute: int) -> float | None:
    """Made up: read your own sensor here. Return None if it does not answer."""
    return 21 + 2 * math.sin(minute / 9) + math.sin(minute / 2.5) / 2


def draw_page(frame: Frame, minute: int) -> None:
    history = [temperature(past) for past in range(minute - 63, minute + 1)]
    disk = shutil.disk_usage("/")
    frame.clear()
    frame.text(0, 0, "Greenhouse", font="7x13-bold")
    frame.line(0, 13, 127, 13)
    frame.text(0, 20, "--" if history[-1] is None else f"{history[-1]:.1f}°C", font="10x20")
    frame.graph(64, 17, 64, 26, history)
    frame.text(0, 47, "Load")
    frame.bar(28, 47, 100, 7, os.getloadavg()[0], max=4)
    frame.text(0, 56, "Disk")
    frame.bar(28, 56, 100, 7, disk.used, max=disk.total)


# The layer goes when the program ends, so an old reading is never left on the panel.
with Display() as lcd, lcd.layer("greenhouse") as layer:
    for minute in itertools.count():
        with layer.frame() as frame:
            draw_page(frame, minute)
        time.sleep(1)
