"""Prints, as JSON, each character's advance and its dots from the pen, as FreeType renders them.

Arguments: a font, its size, Python's name for its charset, and the characters.
"""

import json
import sys

import freetype

path, size, charset, characters = sys.argv[1:]
face = freetype.Face(path)
if face.is_scalable:
    face.set_pixel_sizes(0, int(size))
else:
    face.select_size([strike.height for strike in face.available_sizes].index(int(size)))
if charset != "unicode":
    face.set_charmap(face.charmaps[0])

glyphs = []
for character in characters:
    code = ord(character) if charset == "unicode" else int.from_bytes(character.encode(charset), "big")
    # X11 numbers the rows and columns of an East Asian set without the high bits of EUC.
    if charset.startswith("euc"):
        code &= 0x7F7F
    assert face.get_char_index(code), f"the font lacks {character}"
    face.load_glyph(face.get_char_index(code), freetype.FT_LOAD_RENDER | freetype.FT_LOAD_TARGET_MONO)
    slot = face.glyph
    rows, pitch = slot.bitmap.buffer, slot.bitmap.pitch
    dots = [
        (x + slot.bitmap_left, y - slot.bitmap_top)
        for y in range(slot.bitmap.rows)
        for x in range(slot.bitmap.width)
        if rows[y * pitch + x // 8] & 0x80 >> x % 8
    ]
    glyphs.append((slot.advance.x // 64, dots))
print(json.dumps(glyphs))
