"""Scripts for adafruit_ssd1306, and for the older Adafruit_SSD1306."""

import importlib
import math
import random
from typing import Any

from harness import DaemonTest, box
from ks0108.oled.fonts import Fonts
from ks0108.oled.framebuffer import FrameBuffer
from PIL import Image

OPEN = """
    import board, adafruit_ssd1306
    oled = adafruit_ssd1306.SSD1306_I2C(128, 64, board.I2C())
"""


def random_call(chance: random.Random, font_file: str, size: tuple[int, int]) -> tuple[str, list[Any], dict[str, Any]]:
    x, y, other_x, other_y = (chance.randint(-12, 44) for _ in range(4))
    colour = chance.choice([0, 1, 255])
    calls: list[tuple[str, list[Any], dict[str, Any]]] = [
        ("fill", [colour], {}),
        ("pixel", [x, y], {}),
        ("pixel", [x, y, colour], {}),
        ("hline", [x, y, other_x, colour], {}),
        ("vline", [x, y, other_y, colour], {}),
        ("line", [x, y, other_x, other_y, colour], {}),
        ("rect", [x, y, other_x, other_y, colour], {"fill": chance.random() < 0.3}),
        ("fill_rect", [x, y, other_x, other_y, colour], {}),
        ("circle", [x, y, other_x, colour], {}),
        ("scroll", [x // 4, y // 4], {}),
        ("text", ["Aé\nz", x, y, colour], {"font_name": font_file, "size": chance.randint(1, 3)}),
        ("image", [Image.frombytes("1", size, chance.randbytes(size[0] * size[1] // 8))], {}),
    ]
    return chance.choice(calls)


def perhaps_a_float(chance: random.Random, value: Any) -> Any:
    if type(value) is not int or chance.random() < 0.65:
        return value
    return value + chance.choice([0.0, 0.5, -0.25, chance.uniform(-1, 1)])


def never_ends(name: str, arguments: list[Any]) -> bool:
    """The real `line` takes whole steps until it is exactly at the end."""
    if name != "line":
        return False
    x_0, y_0, x_1, y_1, _ = arguments
    start, end = (x_0, x_1) if abs(x_1 - x_0) > abs(y_1 - y_0) else (y_0, y_1)
    return bool(math.fmod(start, 0.25) or (end - start) % 1)


class CircuitPython(DaemonTest):
    def test_the_drawing_methods_set_the_dots_that_the_real_ones_do(self) -> None:
        chance = random.Random(1)
        font_file = self.rig.folder / "random.bin"
        font_file.write_bytes(b"\x05\x08" + chance.randbytes(5 * 256))
        real = importlib.import_module("adafruit_framebuf").FrameBuffer(bytearray(96), 32, 24)
        ours = FrameBuffer(memoryview(bytearray(96)), 32, 24, Fonts(self.lcd))
        for _ in range(4000):
            real.rotation = ours.rotation = chance.randrange(4)
            name, arguments, options = random_call(chance, str(font_file), (24, 32) if ours.rotation % 2 else (32, 24))
            results = [(getattr(one, name)(*arguments, **options), bytes(one.buf)) for one in (ours, real)]
            self.assertEqual(results[0], results[1], (ours.rotation, name, arguments, options))
        real._font.deinit()

    def test_every_float_that_the_real_methods_take_sets_the_same_dots(self) -> None:
        chance = random.Random(2)
        font_file = self.rig.folder / "random.bin"
        font_file.write_bytes(b"\x05\x08" + chance.randbytes(5 * 256))
        real = importlib.import_module("adafruit_framebuf").FrameBuffer(bytearray(96), 32, 24)
        ours = FrameBuffer(memoryview(bytearray(96)), 32, 24, Fonts(self.lcd))
        compared = set()
        for _ in range(12000):
            real.rotation = ours.rotation = chance.choice([0, 1, 2, 3, 1.0])  # type: ignore[assignment]
            name, arguments, options = random_call(chance, str(font_file), (24, 32) if ours.rotation % 2 else (32, 24))
            arguments = [perhaps_a_float(chance, argument) for argument in arguments]
            options = {option: perhaps_a_float(chance, value) for option, value in options.items()}
            real.buf[:] = ours.buf[:] = chance.randbytes(96)
            result = getattr(ours, name)(*arguments, **options), bytes(ours.buf)
            if never_ends(name, arguments):
                continue
            try:
                expected = getattr(real, name)(*arguments, **options), bytes(real.buf)
            except TypeError:
                continue
            self.assertEqual(result, expected, (ours.rotation, name, arguments, options))
            if any(isinstance(argument, float) for argument in arguments):
                compared.add(name)
        real._font.deinit()
        # The real `scroll` takes no float that moves anything, and `image` takes no number.
        self.assertLessEqual(
            {"fill", "pixel", "hline", "vline", "line", "rect", "fill_rect", "circle", "text"}, compared
        )

    def test_a_float_height_covers_the_row_that_it_reaches_into(self) -> None:
        self.run_script(f"{OPEN}    oled.fill_rect(0, 0, 10, 7.5, 1); oled.show()")
        self.assertEqual(self.glass(), box(0, 0, 10, 8))

    def test_a_small_oled_is_centred_and_its_picture_stays_until_another_script_clears_it(self) -> None:
        self.lcd.rect(0, 0, 1, 64)
        opening = """
            from board import SCL, SDA, D4
            import busio, digitalio, adafruit_ssd1306
            from PIL import Image, ImageDraw
            i2c = busio.I2C(SCL, SDA)
            oled = adafruit_ssd1306.SSD1306_I2C(128, 32, i2c, addr=i2c.scan()[0], reset=digitalio.DigitalInOut(D4))
            """
        self.run_script(f"""{opening}
            image = Image.new("1", (oled.width, oled.height))
            ImageDraw.Draw(image).rectangle((5, 6, 7, 17), fill=255)
            oled.image(image)
            oled.show()
            oled.fill(1)
            """)
        self.assertEqual(self.glass(), box(5, 22, 3, 12) | box(0, 0, 1, 16) | box(0, 48, 1, 16))
        self.run_script(f"{opening}oled.fill(0); oled.show()")
        self.assertEqual(self.glass(), box(0, 0, 1, 64))

    def test_text_needs_no_font_file(self) -> None:
        self.run_script("""
            import board, busio, digitalio, adafruit_ssd1306
            spi = busio.SPI(board.SCK, MOSI=board.MOSI)
            dc, reset, cs = (digitalio.DigitalInOut(pin) for pin in (board.D6, board.D4, board.CE0))
            reset.direction = digitalio.Direction.OUTPUT
            reset.value = True
            oled = adafruit_ssd1306.SSD1306_SPI(128, 64, spi, dc, reset, cs, baudrate=1000000)
            oled.text("21.5°C", 3, 4, 1, size=2)
            oled.show()
            """)
        shown = self.glass()
        self.assertEqual(list(self.lcd.layers()), ["oled"])
        self.lcd.layers()["oled"].remove()
        self.lcd.text(3, 4, "21.5°C", scale=2)
        self.assertEqual(shown, self.glass())

    def test_commands_act_on_the_picture_at_once(self) -> None:
        everything = box(0, 0, 128, 64)
        steps = {
            "oled.buffer[2] = 4; oled.show()": {(1, 2)},
            "oled.invert(True)": everything - {(1, 2)},
            "oled.invert(False); oled.rotate(False)": {(126, 61)},
            "oled.rotate(True); oled.write_cmd(0x40 | 3)": {(1, 63)},
            "oled.write_cmd(0xD9); oled.write_cmd(0xAE)": {(1, 63)},
            "oled.write_cmd(0xA5)": everything,
            "oled.write_cmd(0xA4); oled.poweroff(); assert not oled.power": set(),
            "oled.poweron(); oled.contrast(0)": {(1, 63)},
        }
        with self.paused_script(OPEN + "".join(f'    input("\\n"); {step}\n' for step in [*steps, ""])) as script:
            for step, expected in steps.items():
                script.step()
                self.assertEqual(self.glass(), expected, step)
        self.assertEqual(self.lcd.backlight, 1)

    def test_a_script_outlives_the_daemon_and_the_loss_of_its_layer(self) -> None:
        with self.paused_script(f"""{OPEN}
    for x in range(3):
        input("\\n")
        oled.pixel(x, 0, 1)
        oled.show()
    """) as script:
            self.stop_daemon()
            self.rig.state_file.unlink()
            self.start_daemon()
            script.step()
            self.assertEqual(self.glass(), {(0, 0)})
            self.lcd.layers()["oled"].remove()
            script.step()
            self.assertEqual(self.glass(), {(0, 0), (1, 0)})

    def test_other_hardware_is_refused_or_warned_of(self) -> None:
        self.assert_refused("import board; board.I2C().writeto(0x76, b'')", "busio.I2C for something other")
        self.assert_refused("import adafruit_displayio_ssd1306", "displayio is not imitated")
        self.write("button.py", """
            import board, digitalio
            button = digitalio.DigitalInOut(board.D5)
            button.switch_to_input(digitalio.Pull.UP)
            print(button.value, button.value)
            """)  # fmt: skip
        ran = self.run_command("button.py")
        self.assertEqual((ran.stdout, ran.stderr.count("never changes")), ("True True\n", 1))


class Legacy(DaemonTest):
    def test_every_size_and_wiring(self) -> None:
        cases = {
            "SSD1306_128_64(rst=None, i2c_address=0x3D)": (0, 0),
            "SSD1306_128_32(rst=24, dc=23, spi=SPI.SpiDev(0, 0, max_speed_hz=8000000))": (0, 16),
            "SSD1306_96_16(24, dc=23, sclk=18, din=25, cs=22, gpio=GPIO.get_platform_gpio())": (16, 24),
        }
        for device, (x, y) in cases.items():
            with self.subTest(device):
                self.run_script(f"""
                    import Adafruit_GPIO as GPIO
                    import Adafruit_GPIO.SPI as SPI
                    import Adafruit_SSD1306
                    from PIL import Image, ImageDraw
                    disp = Adafruit_SSD1306.{device}
                    disp.begin()
                    disp.clear()
                    disp.display()
                    image = Image.new("1", (disp.width, disp.height))
                    ImageDraw.Draw(image).rectangle((1, 2, 3, 11), outline=1, fill=1)
                    disp.image(image)
                    disp.display()
                    """)
                self.assertEqual(self.glass(), box(x + 1, y + 2, 3, 10))

    def test_a_script_of_commands_acts_on_the_picture_that_another_left(self) -> None:
        opening = "from Adafruit_SSD1306.SSD1306 import *\ndisp = SSD1306_128_64(None)\ndisp.begin()\n"
        self.run_script(opening + "disp._buffer[128] = 1; disp.display()")
        self.run_script(opening + "disp.command(SSD1306_INVERTDISPLAY); disp.set_contrast(102)")
        self.assertEqual((self.glass(), self.lcd.backlight), (box(0, 0, 128, 64) - {(0, 8)}, 40))
        self.run_script(opening + "disp.command(SSD1306_DISPLAYOFF)")
        self.assertEqual(self.lcd.layers(), {})
