"""Stands in for `Adafruit_GPIO.SPI`: a bus with nothing on it but the imitated OLED."""

from typing import NoReturn

from ks0108.oled import script

MSBFIRST, LSBFIRST = 0, 1


class SpiDev:
    def __init__(self, port: int, device: int, max_speed_hz: int = 0) -> None:
        self.device: object = f"{port}.{device}"

    def _ignore(self, *_arguments: object) -> None:
        pass

    def _refuse(self, *_arguments: object, **_named_arguments: object) -> NoReturn:
        raise script.refuse_other_device("Adafruit_GPIO.SPI")

    set_clock_hz = set_mode = set_bit_order = close = _ignore
    read = write = transfer = _refuse


class BitBang(SpiDev):
    def __init__(self, gpio: object, sclk: int, mosi: object = None, miso: object = None, ss: object = None) -> None:
        self.device = ss
