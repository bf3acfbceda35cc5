"""The command line: `python3 -m ks0108 run SCRIPT [ARGS...]`."""

import argparse
import sys

from .oled.module import Placement
from .oled.run import run


def parser() -> argparse.ArgumentParser:
    program = argparse.ArgumentParser(prog="python3 -m ks0108")
    command = program.add_subparsers(dest="command", required=True).add_parser(
        "run",
        help="run a script that was written for an OLED",
        usage="%(prog)s [OPTIONS] SCRIPT [ARGS...]",
        description="Runs a script for luma.oled, adafruit_ssd1306 or Adafruit_SSD1306, unchanged, on the LCD.",
    )
    command.add_argument("--layer", metavar="NAME", help='the layer to draw on; by default "oled", or "oled-SCREEN"')
    command.add_argument("--screen", metavar="NAME", help="show it only on this screen")
    command.add_argument("-x", type=int, help="its left edge; by default it is centred")
    command.add_argument("-y", type=int, help="its top edge")
    command.add_argument("-z", type=int, default=0, help="higher covers lower")
    command.add_argument("--bus", choices=["system", "session"], help="by default, wherever the daemon is")
    command.add_argument("script", metavar="SCRIPT", nargs=argparse.PARSER, help="the script, and its own arguments")
    return program


def main() -> int:
    options = parser().parse_args()
    path, *arguments = options.script[1:] if options.script[0] == "--" else options.script
    layer = options.layer or (f"oled-{options.screen}" if options.screen else "oled")
    return run(path, arguments, Placement(layer, options.screen, options.x, options.y, options.z, options.bus))


if __name__ == "__main__":
    sys.exit(main())
