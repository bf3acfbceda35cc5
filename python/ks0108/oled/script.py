"""The one OLED of the script that `python3 -m ks0108 run` runs."""

from __future__ import annotations

from ..errors import Unsupported
from .module import Oled, Placement

USUAL_ADDRESS = 0x3C

placement = Placement("oled")
_oled: Oled | None = None
_wiring = ""


def on_i2c(address: int) -> str:
    return f"I2C address {address:#04x}"


def open_oled(width: int, height: int, wiring: str) -> Oled:
    """Scripts often open their OLED again and again. `wiring` tells that from a second one."""
    global _oled, _wiring
    if _wiring not in ("", wiring):
        raise Unsupported(
            f"The script opens two OLEDs, on {_wiring} and on {wiring}, and one is imitated.\n"
            "Run a script for each, with a --screen of its own."
        )
    _oled = _oled or Oled(placement)
    _oled.initialise(width, height)
    _wiring = wiring
    return _oled


def finish() -> None:
    if _oled:
        _oled.leave()


def refuse_other_device(what: str) -> Unsupported:
    return Unsupported(
        f"The script uses {what} for something other than a supported OLED, and here that is a stand-in.\n"
        "Move that part to a program of its own, or draw with ks0108.Display and run the script as usual."
    )
