"""A script for an OLED that shows frames of noise, and prints the seconds that took. Arguments: LIBRARY FRAMES."""

import random
import sys
import time

import adafruit_ssd1306
import board
from luma.oled.device import ssd1306
from PIL import Image

from ks0108 import Display

library, frames = sys.argv[1], int(sys.argv[2])
if library == "luma.oled":
    show = ssd1306().display
else:
    oled = adafruit_ssd1306.SSD1306_I2C(128, 64, board.I2C())

    def show(image: Image.Image) -> None:
        oled.image(image)
        oled.show()


with Display() as lcd:
    start = time.perf_counter()
    for _ in range(frames):
        show(Image.frombytes("1", (128, 64), random.randbytes(1024)))
    lcd.sync()
    print(time.perf_counter() - start)
