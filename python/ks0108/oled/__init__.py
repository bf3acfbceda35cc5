"""Imitates an OLED on a layer, for the luma device and for `python3 -m ks0108 run`."""
