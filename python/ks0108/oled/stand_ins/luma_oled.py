"""Stands in for `luma.oled.device`. The rest of luma is the real one."""

from __future__ import annotations

import importlib
from typing import Any

from luma.core.bitmap_font import embedded_fonts
from luma.core.virtual import character

from ks0108.errors import Unsupported
from ks0108.luma import OledDevice
from ks0108.oled import script

# luma's command line offers these, and takes the first by default.
__all__ = [  # noqa: RUF022
    "ssd1306", "ssd1305", "ssd1309", "ssd1315", "ssd1316", "sh1106", "sh1107", "ch1115", "ws0010", "winstar_weh",
    "ssd1322", "ssd1322_nhd", "ssd1325", "ssd1327", "ssd1362", "ssd1363", "ssd1331", "ssd1351",
]  # fmt: skip


class _OneBit(OledDevice):
    usual_size = (128, 64)

    def __init__(
        self,
        serial_interface: object = None,
        width: int | None = None,
        height: int | None = None,
        rotate: int = 0,
        *_more: object,
        **_settings: object,
    ) -> None:
        wiring = getattr(serial_interface, "wiring", None)
        oled = script.open_oled(
            self.usual_size[0] if width is None else width,
            self.usual_size[1] if height is None else height,
            wiring if isinstance(wiring, str) else script.on_i2c(script.USUAL_ADDRESS),
        )
        super().__init__(oled, rotate)


class _Shaded(_OneBit):
    """Grey or colour. luma drives the grey ones as one-bit devices if the script asks for mode "1"."""

    def __init__(
        self,
        serial_interface: object = None,
        width: int | None = None,
        height: int | None = None,
        rotate: int = 0,
        mode: str = "RGB",
        *_more: object,
        **_settings: object,
    ) -> None:
        if mode != "1":
            raise Unsupported(
                f"The {type(self).__name__} has greys or colours, and this panel's dots are on or off.\n"
                'Change the script to an ssd1306, or give the device mode="1".'
            )
        super().__init__(serial_interface, width, height, rotate)


def _model(name: str, kind: type, width: int, height: int) -> type:
    return type(name, (kind,), {"usual_size": (width, height), "__module__": __name__})


ssd1305 = _model("ssd1305", _OneBit, 128, 32)
ssd1306 = _model("ssd1306", _OneBit, 128, 64)
ssd1309 = _model("ssd1309", _OneBit, 128, 64)
ssd1315 = _model("ssd1315", _OneBit, 128, 64)
ssd1316 = _model("ssd1316", _OneBit, 128, 32)
sh1106 = _model("sh1106", _OneBit, 128, 64)
sh1107 = _model("sh1107", _OneBit, 64, 128)
ch1115 = _model("ch1115", _OneBit, 128, 64)
ssd1322 = _model("ssd1322", _Shaded, 256, 64)
ssd1322_nhd = _model("ssd1322_nhd", _Shaded, 128, 64)
ssd1325 = _model("ssd1325", _Shaded, 128, 64)
ssd1327 = _model("ssd1327", _Shaded, 128, 128)
ssd1362 = _model("ssd1362", _Shaded, 256, 64)
ssd1363 = _model("ssd1363", _Shaded, 256, 128)
ssd1331 = _model("ssd1331", _Shaded, 96, 64)
ssd1351 = _model("ssd1351", _Shaded, 128, 128)


class ws0010(_OneBit, character):  # type: ignore[misc]  # luma has no types
    """It has a `text` too, in fonts that only the real luma.oled has."""

    fonts_of = "ws0010"

    def __init__(
        self,
        serial_interface: object = None,
        width: int = 100,
        height: int = 16,
        undefined: str = "_",
        font: object = None,
        selected_font: int | str = 0,
        exec_time: float = 0,
        rotate: int = 0,
        **_settings: object,
    ) -> None:
        if font is None:
            constants = getattr(importlib.import_module("luma.oled.const"), self.fonts_of)
            font = embedded_fonts(constants.FONTDATA, selected_font=selected_font)
        super().__init__(serial_interface, width, height, rotate)
        character.__init__(self, self, font, undefined)

    def get_font(self, ft: int | str) -> Any:
        return self.font.load(ft)


class winstar_weh(ws0010):
    """Its size is in characters, of 5x8 dots."""

    fonts_of = "winstar_weh"

    def __init__(self, serial_interface: object = None, width: int = 16, height: int = 2, **settings: Any) -> None:
        super().__init__(serial_interface, width * 5, height * 8, **settings)
