"""Draws on a KS0108 LCD, through the daemon ks0108d.

from ks0108 import Display

with Display() as lcd, lcd.frame() as frame:
    frame.text(0, 0, "Hello", font="10x20")
    frame.bar(0, 40, 128, 8, 73)
"""

from .bitmap import Bitmap
from .buttons import Presses
from .canvas import Canvas, Frame
from .display import Display, Notification
from .errors import (
    AccessDenied,
    Error,
    HardwareError,
    InvalidArgument,
    LimitExceeded,
    NotFound,
    NotRunning,
    Unsupported,
)
from .layer import Layer
from .notification import SentNotification

__all__ = [
    "AccessDenied",
    "Bitmap",
    "Canvas",
    "Display",
    "Error",
    "Frame",
    "HardwareError",
    "InvalidArgument",
    "Layer",
    "LimitExceeded",
    "NotFound",
    "NotRunning",
    "Notification",
    "Presses",
    "SentNotification",
    "Unsupported",
]
