#!/usr/bin/python3
"""Draws a picture with Pillow, and puts it on the panel. Needs python3-ks0108 and python3-pil."""

from PIL import Image, ImageDraw

from ks0108 import Display

with Display() as lcd:
    # In mode "1", a pixel of 1 is a dot that is on.
    picture = Image.new("1", (lcd.width, lcd.height))
    draw = ImageDraw.Draw(picture)
    draw.regular_polygon((102, 19, 14), n_sides=8, outline=1)
    draw.ellipse((94, 11, 109, 26), fill=1)
    draw.polygon([(4, 59), (38, 10), (62, 42), (74, 28), (104, 59)], fill=1)
    draw.polygon([(38, 13), (29, 27), (35, 24), (39, 30), (42, 23), (47, 26)], fill=0)
    draw.rounded_rectangle((0, 0, picture.width - 1, picture.height - 1), radius=8, outline=1)
    lcd.image(picture)
