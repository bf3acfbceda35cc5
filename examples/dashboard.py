#!/usr/bin/python3
"""A dashboard, sent as one Draw call so that it changes all at once. Needs python3-dbus."""

import math
import os
import shutil
import time

import dbus

NAME, PATH = "org.ks0108d.Display1", "/org/ks0108d/Display1"


def find_display() -> dbus.proxies.ProxyObject:
    """The service, or else `ks0108d --simulate` on the session bus."""
    try:
        return dbus.SystemBus().get_object(NAME, PATH)
    except dbus.DBusException:
        return dbus.SessionBus().get_object(NAME, PATH)


def temperature(minute: int) -> float:
    """Made up: read your own sensor here."""
    return 21 + 2 * math.sin(minute / 9) + math.sin(minute / 2.5) / 2


def page(minute: int) -> list[dict[str, object]]:
    history = [temperature(past) for past in range(minute - 63, minute + 1)]
    disk = shutil.disk_usage("/")
    return [
        {"op": "clear"},
        {"op": "text", "x": 0, "y": 0, "text": "Greenhouse", "font": "7x13-bold"},
        {"op": "line", "x0": 0, "y0": 13, "x1": 127, "y1": 13},
        {"op": "text", "x": 0, "y": 20, "text": f"{history[-1]:.1f}°C", "font": "10x20"},
        {"op": "graph", "x": 64, "y": 17, "width": 64, "height": 26, "values": history},
        {"op": "text", "x": 0, "y": 47, "text": "Load"},
        {"op": "bar", "x": 28, "y": 47, "width": 100, "height": 7, "value": os.getloadavg()[0], "max": 4},
        {"op": "text", "x": 0, "y": 56, "text": "Disk"},
        {"op": "bar", "x": 28, "y": 56, "width": 100, "height": 7, "value": 100 * disk.used / disk.total},
    ]


if __name__ == "__main__":
    canvas = dbus.Interface(find_display(), "org.ks0108d.Canvas1")
    for minute in range(10**9):
        canvas.Draw(page(minute))
        time.sleep(1)
