"""Runs a script as `python3 SCRIPT` would, with stand-ins for its OLED."""

from __future__ import annotations

import atexit
import os
import sys
import traceback
from pathlib import Path
from types import ModuleType

from ..errors import Error
from . import script
from .imports import StandInFinder
from .module import Placement

# The Debian package and pip's name, by the module that a script for an OLED may miss.
LIBRARIES = {
    "PIL": ("python3-pil", "pillow"),
    "luma": ("python3-luma.core", "luma.core"),
    "luma.oled.const": ("python3-luma.oled", "luma.oled"),
}


def run(path: str, arguments: list[str], placement: Placement) -> int:
    """Returns the exit code, unless the script exits by itself."""
    try:
        source = Path(path).read_bytes()
    except OSError as error:
        print(f"Cannot read {path}: {error.strerror}.\nName the script's .py file.", file=sys.stderr)
        return os.EX_NOINPUT

    main = _become(path, arguments)
    script.placement = placement
    # First in, so that it comes after the script's own handlers, which may draw.
    atexit.register(script.finish)
    filename = os.path.abspath(path)
    try:
        exec(compile(source, filename, "exec", dont_inherit=True), vars(main))  # noqa: S102
    except Error as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == filename]
        print(f"{path}:{lines[-1]}: {error}", file=sys.stderr)
        return error.exit_code
    except Exception as error:  # noqa: BLE001
        _report(error)
        return 1
    return os.EX_OK


def _become(path: str, arguments: list[str]) -> ModuleType:
    """Unlike runpy's, these changes last for the script's threads and exit handlers."""
    folder = Path(path).resolve().parent
    sys.argv = [path, *arguments]
    # `python3 -m` has put the current folder first, unless -I or -P forbade that.
    has_current_folder = sys.path[0] in ("", os.getcwd())
    sys.path[: int(has_current_folder)] = [str(folder)]
    sys.meta_path.insert(0, StandInFinder(folder))
    main = sys.modules["__main__"] = ModuleType("__main__")
    main.__file__ = os.path.abspath(path)
    return main


def _report(error: Exception) -> None:
    """The traceback starts in the script, as it would without this program."""
    inner_frames = error.__traceback__.tb_next if error.__traceback__ else None
    sys.excepthook(type(error), error.with_traceback(inner_frames), inner_frames)
    if isinstance(error, ModuleNotFoundError) and error.name in LIBRARIES:
        debian, pip = LIBRARIES[error.name]
        print(f"Install it: sudo apt install {debian}, or pip install {pip}", file=sys.stderr)
