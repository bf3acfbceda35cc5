"""Stands in for `luma.core.interface.serial`: interfaces that only remember where they would lead."""

from __future__ import annotations

from collections.abc import Callable
from typing import NoReturn

from ks0108.oled import script

# luma's command line offers these, and takes the first by default.
__all__ = ["i2c", "noop", "spi", "gpio_cs_spi", "bitbang", "ftdi_spi", "ftdi_i2c", "pcf8574"]  # noqa: RUF022


class Interface:
    wiring = "GPIO pins"

    def __init__(self, *_settings: object, **_named_settings: object) -> None:
        pass

    def command(self, *_bytes: object) -> NoReturn:
        """An imitated OLED never calls this, so the caller is another kind of display."""
        raise script.refuse_other_device(f"luma's {type(self).__name__}")

    data = command

    def cleanup(self) -> None:
        pass


class i2c(Interface):
    def __init__(self, bus: object = None, port: int = 1, address: int | str = script.USUAL_ADDRESS) -> None:
        self.wiring = script.on_i2c(int(str(address), 0))


class spi(Interface):
    def __init__(
        self, spi: object = None, gpio: object = None, port: int = 0, device: int = 0, *_more: object, **_named: object
    ) -> None:
        self.wiring = f"SPI device {port}.{device}"


class gpio_cs_spi(spi):
    pass


bitbang = ftdi_spi = ftdi_i2c = pcf8574 = aip31068 = pca9633 = Interface


class noop:
    def __getattr__(self, name: str) -> Callable[..., None]:
        return lambda *_arguments, **_named_arguments: None
