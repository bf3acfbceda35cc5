"""Stands in for Blinka's `digitalio`: pins that remember what they are told, and lead nowhere."""

from __future__ import annotations

import logging
from enum import Enum

Direction = Enum("Direction", "INPUT OUTPUT")
DriveMode = Enum("DriveMode", "PUSH_PULL OPEN_DRAIN")
Pull = Enum("Pull", "UP DOWN")


class DigitalInOut:
    def __init__(self, pin: object) -> None:
        self.pin = pin
        self.direction = Direction.INPUT
        self.drive_mode = DriveMode.PUSH_PULL
        self.pull: Pull | None = None
        self._level = False
        self._has_warned = False

    def switch_to_output(self, value: bool = False, drive_mode: DriveMode = DriveMode.PUSH_PULL) -> None:
        self.direction, self.drive_mode, self.value = Direction.OUTPUT, drive_mode, value

    def switch_to_input(self, pull: Pull | None = None) -> None:
        self.direction, self.pull = Direction.INPUT, pull

    @property
    def value(self) -> bool:
        """An input rests where its pull holds it, like a button that nobody presses."""
        if self.direction == Direction.OUTPUT:
            return self._level
        if not self._has_warned:
            logging.getLogger("ks0108").warning(
                "The script reads %s, which is a stand-in and never changes. ks0108.Display has the buttons.", self.pin
            )
            self._has_warned = True
        return self.pull != Pull.DOWN

    @value.setter
    def value(self, value: bool) -> None:
        self._level = bool(value)

    def deinit(self) -> None:
        pass

    def __enter__(self) -> DigitalInOut:  # noqa: PYI034
        return self

    def __exit__(self, *_exception: object) -> None:
        pass
