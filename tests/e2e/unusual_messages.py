"""Sends messages that are valid D-Bus, but that no library would make. Each must be answered or ignored."""

import itertools
import os
import socket
import struct
import sys

ROOT, NAME, CANVAS = "/org/ks0108d/Display1", "org.ks0108d.Display1", "org.ks0108d.Canvas1"
CALL, SIGNAL = 1, 4
SERIALS = itertools.count(1)

bus = socket.socket(socket.AF_UNIX)
bus.settimeout(60)
bus.connect(sys.argv[1])


def send(fields: dict[int, str], body: bytes = b"", order: str = "<", kind: int = CALL, flags: int = 0) -> None:
    packed = b""
    for code, text in fields.items():
        letter = {1: b"o", 8: b"g"}.get(code, b"s")
        length = struct.pack("B" if letter == b"g" else order + "I", len(text))
        packed += bytes(-len(packed) % 8) + bytes([code, 1]) + letter + b"\0" + length + text.encode() + b"\0"
    endianness = ord("l" if order == "<" else "B")
    start = struct.pack(order + "BBBBIII", endianness, kind, flags, 1, len(body), next(SERIALS), len(packed))
    bus.sendall(start + packed + bytes(-len(packed) % 8) + body)


def to_canvas(member: str, signature: str) -> dict[int, str]:
    return {1: ROOT, 2: CANVAS, 3: member, 6: NAME, 8: signature}


def read_until(marker: bytes) -> None:
    received = b""
    while marker not in received:
        more = bus.recv(4096)
        assert more, "the bus hung up"
        received += more


bus.sendall(b"\0AUTH EXTERNAL " + str(os.getuid()).encode().hex().encode() + b"\r\n")
read_until(b"\r\n")
bus.sendall(b"BEGIN\r\n")
send({1: "/org/freedesktop/DBus", 2: "org.freedesktop.DBus", 3: "Hello", 6: "org.freedesktop.DBus"})

send(to_canvas("SetPixel", "iib"), struct.pack(">iiI", 0, 0, 1), order=">")
send({**to_canvas("SetPixel", "iib"), 42: "a field from the future"}, struct.pack("<iiI", 2, 0, 1), flags=0xF8)
send(to_canvas("Clear", ""), kind=SIGNAL)
send({200: "", **to_canvas("Clear", ""), 99: "x" * 999}, order=">", kind=SIGNAL)
send(to_canvas("Clear", "a" * 32 + "y"), bytes(4))
send(to_canvas("Clear", "(" * 32 + "y" + ")" * 32), bytes(1))
send(to_canvas("Clear", "y" * 255), bytes(255))
send(to_canvas("Clear", "a{dy}"), bytes(8))
send({**to_canvas("Clear", ""), 1: "/a" * 30_000})
send({**to_canvas("Clear", ""), 2: "a." * 126 + "b"})
send({1: ROOT, 3: "Snapshoot", 6: NAME})
read_until(b"Did you mean")
