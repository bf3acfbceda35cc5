"""Stands in for `Adafruit_GPIO.I2C`: a bus with nothing on it but the imitated OLED."""

from typing import NoReturn

from ks0108.oled import script


class Device:
    def __init__(self, address: int, *_bus: object, **_settings: object) -> None:
        self._address = address

    def __getattr__(self, transfer: str) -> NoReturn:
        raise script.refuse_other_device(script.on_i2c(self._address))


get_i2c_device = Device


def get_default_bus() -> int:
    return 1


def require_repeated_start() -> None:
    pass
