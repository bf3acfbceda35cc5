"""Panels of other sizes than 128x64."""

from collections.abc import Iterator

from harness import PROJECT, DaemonTest, box, dots_of
from PIL import Image

SIZES = {"128x128": (128, 128), "240x64": (240, 64), "two-modules": (256, 64)}


class Sizes(DaemonTest):
    def each_panel(self) -> Iterator[tuple[int, int]]:
        for name, size in SIZES.items():
            self.lcd.clear()
            self.restart(keeps_state=True, pin_map=f"{PROJECT}/config/{name}")
            yield size

    def test_a_layer_and_an_image_reach_every_corner(self) -> None:
        for width, height in self.each_panel():
            picture = Image.new("1", (self.lcd.width, self.lcd.height))
            corners = {(x, y) for x in (0, width - 1) for y in (0, height - 1)}
            for corner in corners:
                picture.putpixel(corner, 1)
            with self.lcd.layer("whole") as layer:
                layer.image(picture)
                self.assertEqual((self.glass(), dots_of(self.lcd.snapshot().to_image())), (corners, corners))

    def test_an_oled_is_centred(self) -> None:
        for width, height in self.each_panel():
            self.run_script("""
                import adafruit_ssd1306, board
                oled = adafruit_ssd1306.SSD1306_I2C(128, 32, board.I2C())
                oled.fill(1)
                oled.show()
                """)
            self.assertEqual(self.glass(), box(width // 2 - 64, height // 2 - 16, 128, 32))

    def test_a_square_oled_fills_a_square_panel(self) -> None:
        self.restart(keeps_state=False, pin_map=f"{PROJECT}/config/128x128")
        self.run_script("""
            from luma.core.render import canvas
            from luma.oled.device import sh1107
            device = sh1107(width=128, height=128)
            device.persist = True
            with canvas(device) as draw:
                draw.rectangle(device.bounding_box, outline="white")
            """)
        self.assertEqual(self.glass(), box(0, 0, 128, 128) - box(1, 1, 126, 126))
