"""Stands in for Blinka's `busio`: buses with nothing on them but the imitated OLED."""

from __future__ import annotations

from typing import NoReturn

from ks0108.oled import script


class _Bus:
    def __init__(self, *_pins: object, **_settings: object) -> None:
        pass

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        pass

    def configure(self, *_settings: object, **_named_settings: object) -> None:
        pass

    def deinit(self) -> None:
        pass

    def __enter__(self) -> _Bus:  # noqa: PYI034
        return self

    def __exit__(self, *_exception: object) -> None:
        pass

    def _refuse(self, *_arguments: object, **_named_arguments: object) -> NoReturn:
        """Made-up readings from a sensor would be worse than none."""
        raise script.refuse_other_device(f"busio.{type(self).__name__}")


class I2C(_Bus):
    writeto = readfrom_into = writeto_then_readfrom = _Bus._refuse

    def scan(self) -> list[int]:
        return [script.USUAL_ADDRESS]


class SPI(_Bus):
    write = readinto = write_readinto = _Bus._refuse


class UART(_Bus):
    read = readinto = readline = write = _Bus._refuse
