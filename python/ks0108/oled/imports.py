"""Gives a script the stand-ins when it imports an OLED's library, or the hardware's."""

from __future__ import annotations

import importlib.util
import sys
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

from ..errors import Unsupported

FOLDER = Path(__file__).parent / "stand_ins"
STAND_INS = {
    "adafruit_ssd1306": "circuitpython_ssd1306.py",
    "board": "board.py",
    "busio": "busio.py",
    "digitalio": "digitalio.py",
    "Adafruit_SSD1306": "legacy_ssd1306.py",
    "Adafruit_GPIO": "legacy_gpio.py",
    "Adafruit_GPIO.GPIO": "legacy_gpio.py",
    "Adafruit_GPIO.I2C": "legacy_i2c.py",
    "Adafruit_GPIO.SPI": "legacy_spi.py",
    "luma.core.interface.parallel": "luma_parallel.py",
    "luma.core.interface.serial": "luma_serial.py",
    "luma.oled.device": "luma_oled.py",
}
PACKAGES = {"Adafruit_GPIO"}
# These drive an OLED in ways that no stand-in follows.
REFUSED = {"adafruit_displayio_ssd1306", "adafruit_displayio_sh1106", "adafruit_displayio_sh1107"}


class StandInFinder:
    """It comes before Python's own finders, since the real libraries are likely installed."""

    def __init__(self, script_folder: Path) -> None:
        self._script_folder = script_folder

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name in REFUSED:
            raise Unsupported(
                f"The script uses {name}, and displayio is not imitated.\n"
                "Scripts for adafruit_ssd1306, Adafruit_SSD1306 and luma.oled run."
            )
        if name == "board" and (self._script_folder / "board.py").exists():
            # A game's, most likely.
            return None
        if name == "luma.oled" and not PathFinder.find_spec(name, sys.modules["luma"].__path__):
            return ModuleSpec(name, None, is_package=True)
        if name not in STAND_INS:
            return None
        return importlib.util.spec_from_file_location(
            name, FOLDER / STAND_INS[name], submodule_search_locations=[] if name in PACKAGES else None
        )
