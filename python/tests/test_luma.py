"""luma's real library, on the device and under scripts for luma.oled."""

import warnings
from collections.abc import Callable
from typing import Any

import luma.oled.device
from harness import DaemonTest, Dots, box, dots_of
from ks0108.luma import Device
from luma.core.device import dummy
from luma.core.interface.serial import noop
from luma.core.render import canvas
from luma.core.sprite_system import spritesheet
from luma.core.virtual import terminal, viewport
from PIL import Image

import ks0108

CORNER = """
    from luma.core.render import canvas
    with canvas(device) as draw:
        draw.rectangle((0, 0, 2, 1), fill="white")
"""
OPEN_SSD1306 = """
    from luma.core.interface.serial import i2c
    from luma.oled.device import ssd1306
    device = ssd1306(i2c(port=1, address=0x3C))
"""


class TheDevice(DaemonTest):
    def assert_like_lumas_own(self, use: Callable[[Any], None], rotate: int = 0) -> None:
        reference, device = dummy(mode="1", rotate=rotate), Device(rotate=rotate)
        use(reference)
        use(device)
        self.assertNotEqual(self.glass(), set())
        self.assertEqual(self.glass(), dots_of(reference.image))
        device.cleanup()
        self.assertEqual(self.lcd.layers(), {})

    def test_canvas_at_every_rotation(self) -> None:
        def use(device: Any) -> None:
            with canvas(device, dither=True) as draw:
                draw.ellipse(device.bounding_box, fill="grey")
                draw.text((2, 2), "luma", fill="white")

        for rotate in range(4):
            self.assert_like_lumas_own(use, rotate)

    def test_viewport(self) -> None:
        def use(device: Any) -> None:
            view = viewport(device, 400, 200)
            with canvas(view) as draw:
                draw.line((0, 0, 399, 199), fill="white")
            view.set_position((150, 70))

        self.assert_like_lumas_own(use)

    def test_terminal(self) -> None:
        def use(device: Any) -> None:
            console = terminal(device, animate=False)
            for number in range(9):
                console.println(f"Line {number}")

        self.assert_like_lumas_own(use)

    def test_sprites(self) -> None:
        path = self.rig.folder / "sheet.png"
        Image.effect_noise((256, 64), 90).convert("1").save(path)

        def use(device: Any) -> None:
            sheet = spritesheet(str(path), {"width": 128, "height": 64}, {"walk": {"frames": [0, 1]}})
            for frame in sheet.animate("walk"):
                device.display(frame)

        self.assert_like_lumas_own(use)

    def test_mistakes_are_explained(self) -> None:
        with self.assertRaisesRegex(ks0108.InvalidArgument, "quarter turns"):
            Device(rotate=90)
        self.assertEqual(self.lcd.layers(), {})
        with self.assertRaisesRegex(ks0108.InvalidArgument, "9x9, and the device is 128x64"):
            Device().display(Image.new("1", (9, 9)))


class Scripts(DaemonTest):
    def test_every_device_of_the_real_library_is_there_and_the_one_bit_ones_have_its_size(self) -> None:
        names = self.run_script("import luma.oled.device as d; print(*(getattr(d, n).__name__ for n in d.__all__))")
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", DeprecationWarning)  # luma's own use of Pillow
        self.assertCountEqual(names.split(), luma.oled.device.__all__)
        one_bit = ["ssd1305", "ssd1306", "ssd1309", "ssd1315", "ssd1316", "sh1106", "sh1107", "ch1115"]
        sizes = self.run_script(f"import luma.oled.device as d\nfor n in {one_bit}: print(getattr(d, n)().size)")
        self.assertEqual(sizes.splitlines(), [str(getattr(luma.oled.device, name)(noop()).size) for name in one_bit])

    def test_sizes_and_rotations(self) -> None:
        cases: dict[str, Dots] = {
            "ssd1306(spi(device=0, port=0, gpio_DC=24))": box(0, 0, 3, 2),
            "sh1106(i2c(address='0x3D'), rotate=1)": box(126, 0, 2, 3),
            "ssd1309(bitbang(SCLK=11, SDA=10), rotate=2)": box(125, 62, 3, 2),
            "ssd1306(width=128, height=32)": box(0, 16, 3, 2),
            "ssd1306(i2c(), 64, 48, 3)": box(32, 53, 2, 3),
            "sh1107(i2c(), rotate=1)": box(0, 0, 3, 2),
            "ssd1325(spi(), mode='1')": box(0, 0, 3, 2),
        }
        for device, expected in cases.items():
            with self.subTest(device):
                self.run_script(f"""
    from luma.core.interface.serial import *
    from luma.oled.device import *
    device = {device}
    device.persist = True
    {CORNER}""")
                self.assertEqual(self.glass(), expected)

    def test_the_command_line_helper(self) -> None:
        script = f"""
    from luma.core import cmdline
    device = cmdline.create_device(cmdline.create_parser("demo").parse_args())
    device.persist = True
    {CORNER}"""
        self.run_script(script)
        self.assertEqual(self.glass(), box(0, 0, 3, 2))
        self.run_script(script, "-d", "sh1106", "-i", "spi", "--height", "32", "--rotate", "2")
        self.assertEqual(self.glass(), box(125, 46, 3, 2))

    def test_a_character_oled_shows_text(self) -> None:
        self.run_script("""
            from luma.core.interface.parallel import bitbang_6800
            from luma.oled.device import winstar_weh
            device = winstar_weh(bitbang_6800(RS=7, E=8, PINS=[25, 24, 23, 27]))
            device.persist = True
            device.text = "T"
            """)
        self.assertEqual(self.glass(), box(24, 24, 5, 1) | box(26, 25, 1, 6))

    def test_power_hides_only_its_layer_and_the_picture_and_contrast_go_at_exit(self) -> None:
        self.lcd.pixel(99, 9)
        with self.paused_script(f"""{OPEN_SSD1306}{CORNER}
    input("\\n")
    device.hide()
    input("\\n")
    device.show()
    device.contrast(51)
    input("\\n")
    """) as script:
            self.assertEqual((self.glass(), self.lcd.backlight), (box(0, 0, 3, 2), 100))
            script.step()
            self.assertEqual(self.glass(), {(99, 9)})
            script.step()
            self.assertEqual((self.glass(), self.lcd.backlight), (box(0, 0, 3, 2), 20))
            script.finish()
        self.assertEqual((self.glass(), self.lcd.backlight, self.lcd.layers()), ({(99, 9)}, 100, {}))

    def test_the_contrast_of_a_killed_script_goes_with_its_picture(self) -> None:
        with self.paused_script(f'{OPEN_SSD1306}{CORNER}\n    device.contrast(51); input("\\n")'):
            self.assertEqual(self.lcd.backlight, 20)
        self.lcd.layers()["oled"].remove()
        self.assertEqual(self.lcd.backlight, 100)

    def test_a_backlight_that_is_set_meanwhile_stays_and_a_dark_oled_dims_nothing(self) -> None:
        with self.paused_script(f"""{OPEN_SSD1306}{CORNER}
    device.contrast(51)
    device.hide()
    input("\\n")
    device.show()
    input("\\n")
    """) as script:
            self.assertEqual(self.lcd.backlight, 100)
            script.step()
            self.assertEqual(self.lcd.backlight, 20)
            self.lcd.backlight = 10
            script.finish()
        self.assertEqual(self.lcd.backlight, 10)

    def test_the_picture_of_a_killed_script_stays(self) -> None:
        with self.paused_script(f'{OPEN_SSD1306}{CORNER}\n    input("\\n")'):
            pass
        self.assertEqual(self.glass(), box(0, 0, 3, 2))

    def test_a_script_ends_though_the_daemon_has_gone(self) -> None:
        with self.paused_script(f'{OPEN_SSD1306}\n    input("\\n")') as script:
            self.stop_daemon()
            script.finish()

    def test_what_cannot_work_is_refused(self) -> None:
        cases = {
            "ssd1351(spi())": "greys or colours",
            "sh1106(i2c(), 128, 128)": "128x128 does not fit this 128x64",
            "ssd1306(i2c(address=0x3C)); ssd1306(i2c(address=0x3D))": "two OLEDs, on I2C address 0x3c and on",
            "ssd1306().data([255])": "straight to the OLED's memory",
            "ssd1306().command(0x26, 0, 0, 0, 7, 0, 255, 0x2F)": "scrolling",
            "spi().command(1)": "something other than a supported OLED",
        }
        for line, message in cases.items():
            with self.subTest(line):
                imports = "from luma.core.interface.serial import *\nfrom luma.oled.device import *"
                self.assert_refused(f"{imports}\n{line}", message)
        self.assertEqual(self.lcd.layers(), {})
