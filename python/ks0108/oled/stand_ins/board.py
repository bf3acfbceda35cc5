"""Stands in for Blinka's `board`: the names of a Raspberry Pi's pins, which lead nowhere."""

from typing import NamedTuple

from ks0108.oled.stand_ins import busio


class Pin(NamedTuple):
    id: int


board_id = "KS0108D"

globals().update({f"D{number}": Pin(number) for number in range(46)})
SDA, SCL = Pin(2), Pin(3)
CE0, CE1, MISO, MOSI = Pin(8), Pin(7), Pin(9), Pin(10)
SCK = SCLK = Pin(11)
MISO_1, MOSI_1 = Pin(19), Pin(20)
SCK_1 = SCLK_1 = Pin(21)
TX = TXD = Pin(14)
RX = RXD = Pin(15)

I2C = STEMMA_I2C = busio.I2C
SPI = busio.SPI
