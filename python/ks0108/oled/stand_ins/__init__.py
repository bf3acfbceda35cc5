"""What a script gets when it imports an OLED library. `imports.py` says which file stands in for which module."""
