#!/usr/bin/python3
"""From Pillow to the panel: mode "1" is the daemon's own layout. Needs python3-pil and python3-dbus."""

from dashboard import find_display
from PIL import Image, ImageDraw

display = find_display()
width, height, _ = display.Snapshot(dbus_interface="org.ks0108d.Display1")

# In mode "1", a pixel of 1 is a dot that is on.
picture = Image.new("1", (width, height))
draw = ImageDraw.Draw(picture)
draw.regular_polygon((102, 19, 14), n_sides=8, outline=1)
draw.ellipse((94, 11, 109, 26), fill=1)
draw.polygon([(4, 59), (38, 10), (62, 42), (74, 28), (104, 59)], fill=1)
draw.polygon([(38, 13), (29, 27), (35, 24), (39, 30), (42, 23), (47, 26)], fill=0)
draw.rounded_rectangle((0, 0, width - 1, height - 1), radius=8, outline=1)

display.DrawBitmap(0, 0, width, height, picture.tobytes(), dbus_interface="org.ks0108d.Canvas1")
display.Sync(dbus_interface="org.ks0108d.Display1")
