"""The daemon's names on D-Bus."""

NAME = "org.ks0108d.Display1"
ROOT = "/org/ks0108d/Display1"

CANVAS = "org.ks0108d.Canvas1"
DISPLAY = "org.ks0108d.Display1"
LAYER = "org.ks0108d.Layer1"
OBJECT_MANAGER = "org.freedesktop.DBus.ObjectManager"
PEER = "org.freedesktop.DBus.Peer"
PROPERTIES = "org.freedesktop.DBus.Properties"


def path_of_layer(name: str) -> str:
    """Any text can be a name, so each byte but a letter or a digit becomes `_` and two hex digits."""
    element = "".join(chr(byte) if bytes([byte]).isalnum() else f"_{byte:02x}" for byte in name.encode())
    return f"{ROOT}/layer/{element or '_'}"
