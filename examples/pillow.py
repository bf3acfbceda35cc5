#!/usr/bin/python3
"""From Pillow to the panel: mode "1" is the daemon's own layout. Needs python3-pil and python3-dbus."""

from PIL import Image, ImageDraw

from dashboard import find_display

display = find_display()
width, height, _ = display.Snapshot(dbus_interface="org.ks0108d.Display1")

# In mode "1", a pixel of 1 is a dot that is on.
picture = Image.new("1", (width, height))
draw = ImageDraw.Draw(picture)
draw.pieslice((8, 8, 56, 56), start=35, end=325, fill=1)
draw.ellipse((31, 16, 37, 22), fill=0)
for x in range(56, width - 8, 18):
    draw.regular_polygon((x + 4, 32, 6), n_sides=6, fill=1)
draw.rounded_rectangle((0, 0, width - 1, height - 1), radius=8, outline=1)

display.DrawBitmap(0, 0, width, height, picture.tobytes(), dbus_interface="org.ks0108d.Canvas1")
display.Sync(dbus_interface="org.ks0108d.Display1")
