"""Stands in for `Adafruit_GPIO`: pins that lead nowhere."""

from typing import NoReturn

from ks0108.oled import script

OUT, IN = 0, 1
LOW, HIGH = False, True
RISING, FALLING, BOTH = 1, 2, 3
PUD_OFF, PUD_DOWN, PUD_UP = 0, 1, 2


class BaseGPIO:
    def _ignore(self, *_arguments: object, **_named_arguments: object) -> None:
        pass

    def _refuse(self, *_arguments: object, **_named_arguments: object) -> NoReturn:
        raise script.refuse_other_device("an input of Adafruit_GPIO")

    setup = setup_pins = output = output_pins = set_high = set_low = cleanup = _ignore
    input = input_pins = is_high = is_low = add_event_detect = wait_for_edge = _refuse


def get_platform_gpio(**_settings: object) -> BaseGPIO:
    return BaseGPIO()
