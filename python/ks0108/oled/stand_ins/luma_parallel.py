"""Stands in for `luma.core.interface.parallel`."""

from ks0108.oled.stand_ins.luma_serial import Interface

__all__ = ["bitbang_6800"]

bitbang_6800 = Interface
