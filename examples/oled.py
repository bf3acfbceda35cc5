"""Written for Adafruit's 128x32 OLED, and knows nothing of this panel. Run it so: python3 -m ks0108 run oled.py"""

import adafruit_ssd1306
import board

oled = adafruit_ssd1306.SSD1306_I2C(128, 32, board.I2C())
oled.fill(0)
oled.rect(0, 0, oled.width, oled.height, 1)
oled.circle(16, 16, 11, 1)
oled.line(16, 16, 21, 10, 1)
oled.text("07:45", 34, 4, 1, size=2)
oled.text("Alarm is set", 34, 21, 1)
oled.show()
