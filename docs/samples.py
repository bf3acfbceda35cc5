"""Sample readings in the place of a dashboard's sources, so that its picture needs no server and no day of waiting."""

import json
import math
import re
from pathlib import Path

DATA = Path(__file__).resolve().parent.parent / "tests/data/dashboards"
# Enough to fill a graph.
READINGS = 130
SECONDS = 6
GIB = 1 << 30


def wave(step: int, middle: float, swing: float) -> float:
    return round(middle + swing * math.sin(step / 9) + swing / 3 * math.sin(step / 2.3), 1)


def machine(step: int) -> object:
    """What `system` gives."""
    disks = [("/", 38, 18 * GIB), ("/srv/media", 81, 692 * GIB), ("/srv/backup", 57, 1650 * GIB), ("/home", 12, 404 * GIB)]
    sensors = [("cpu_thermal", 51.6), ("drivetemp-sda", 36), ("drivetemp-sdb", 38)]
    return {
        "hostname": "raspberrypi",
        "address": "192.168.1.42",
        "uptime": 1_052_000,
        "cpu": wave(step, 32, 22),
        "memory": 61.3,
        "temperature": wave(step, 54, 9),
        "network": {"rx": max(wave(step, 4e6, 5e6), 9e4), "tx": max(wave(2 * step, 2e5, 3e5), 2e4)},
        "disk": {"/": {"percent": 38}},
        "disks": [{"name": name, "percent": percent, "free": free} for name, percent, free in disks],
        "sensors": [{"name": name, "temperature": degrees} for name, degrees in sensors],
    }


def readings(step: int) -> dict[str, object]:
    """By the name of the source."""
    song = {"title": "Gymnopédie No. 1", "artist": "Erik Satie", "album": "Piano Works"}
    return {
        "machine": machine(step),
        "room": {"temperature": wave(step, 20, 1.5), "humidity": 48},
        "power": wave(step, 520, 280),
        "music": {"state": "play", "elapsed": 83, "duration": 192, "volume": 70, **song},
        "degraded_arrays": 0,
        "station": json.loads((DATA / "trains.json").read_text()),
        "weather": json.loads((DATA / "open-meteo.json").read_text()),
        "printer": json.loads((DATA / "moonraker.json").read_text())["result"]["status"],
        "ups": dict(line.split(": ") for line in (DATA / "upsc.txt").read_text().splitlines()),
    }


def write(dashboard: str, file: Path) -> None:
    """Writes `dashboard` to `file`, with each source playing samples that lie beside it."""
    names = [*re.findall(r"^\[source\.(\w+)\]", dashboard, re.MULTILINE), "machine"]
    # A table ends at the first empty line.
    text = re.sub(r"^\[(source\.\w+|mqtt)\]\n.*?\n\n", "", dashboard, flags=re.MULTILINE | re.DOTALL)
    text = re.sub(r', span = "\w+"', "", re.sub(r"\bsystem\.", "machine.", text))
    steps = [readings(step) for step in range(READINGS)]
    for name in names:
        (file.parent / f"{name}.lines").write_text("".join(f"{json.dumps(step[name])}\n" for step in steps))
        play = f"""while read -r line; do printf '%s\\n' "$line"; sleep 0.02; done <{name}.lines; sleep 600"""
        text += f"\n[source.{name}]\ncommand = {json.dumps(play)}\n"
    file.write_text(text)
