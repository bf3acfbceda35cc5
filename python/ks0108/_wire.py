"""From Python's values to D-Bus's. D-Bus drops a caller that sends a malformed one, so they are checked here."""

from __future__ import annotations

import numbers
from typing import Any

from .errors import InvalidArgument

#: A signature and a value.
Variant = tuple[str, Any]
Entry = dict[str, Variant]

INT32 = range(-(2**31), 2**31)


def text(what: str, value: object) -> str:
    if not isinstance(value, str):
        raise InvalidArgument(f"{what} must be text, not {value!r}. Give a str.")
    if "\0" in value:
        raise InvalidArgument(f"{what} has a NUL character, which D-Bus cannot carry. Take it out.")
    # A file name that is not UTF-8 has lone surrogates.
    return value.encode(errors="replace").decode()


def text_or_number(what: str, value: object) -> str:
    """For text that is shown. A number is written as `print` writes it."""
    is_number = isinstance(value, numbers.Number) and not isinstance(value, bool)
    return text(what, str(value) if is_number else value)


def number(what: str, value: Any) -> float:
    if not hasattr(value, "__float__"):
        raise InvalidArgument(f"{what} must be a number, not {value!r}. Convert it with float().")
    try:
        return float(value)
    except (OverflowError, TypeError, ValueError) as error:
        raise InvalidArgument(f"{what} cannot be sent: {error}. Give one ordinary number.") from None


def whole(what: str, value: object) -> int:
    """Takes 64.0 too, since `width / 2` is a float."""
    exact = number(what, value)
    if not exact.is_integer():
        raise InvalidArgument(f"{what} must be a whole number, not {value!r}. Use round(), or // to divide.")
    if int(exact) not in INT32:
        raise InvalidArgument(f"{what} is {value!r}. Keep it between {INT32[0]} and {INT32[-1]}.")
    return int(exact)


def typed(what: str, signature: str, value: object) -> Variant:
    if signature == "s":
        return signature, text(what, value)
    if signature == "i":
        return signature, whole(what, value)
    if signature == "d":
        return signature, number(what, value)
    if signature == "b":
        if isinstance(value, numbers.Integral) or type(value).__name__ in ("bool", "bool_"):  # NumPy's is no int
            return signature, bool(value)
        raise InvalidArgument(f"{what} must be True or False, not {value!r}.")
    if signature == "ay":
        if isinstance(value, (bytes, bytearray, memoryview)):
            return signature, bytes(value)
        raise InvalidArgument(f"{what} must be bytes, not {type(value).__name__}. Convert it with bytes().")
    assert isinstance(value, list), signature
    return signature, [typed(f"Each of {what}", signature[1:], item)[1] for item in value]


_FIELDS_BY_SIGNATURE = {
    "s": "op text font ink background align valign style",
    "b": "fill wrap ellipsis marquee vertical gaps fit",
    "d": "value min max start sweep",
    "ad": "values",
    "ai": "points",
    "ay": "rows",
}
_SIGNATURES = {field: signature for signature, fields in _FIELDS_BY_SIGNATURE.items() for field in fields.split()}


def entry(op: str, required: dict[str, object], optional: dict[str, object]) -> Entry:
    """An entry of `Draw`. An optional field that is None is left to the daemon."""
    given = {name: value for name, value in optional.items() if value is not None}
    fields = {"op": op, **required, **given}
    return {name: _field(op, name, value) for name, value in fields.items()}


def _field(op: str, name: str, value: object) -> Variant:
    what = f'"{name}" of {op}'
    if name == "text":
        return "s", text_or_number(what, value)
    if (op, name) == ("print", "wrap"):
        return typed(what, "s", value)
    return typed(what, _SIGNATURES.get(name, "i"), value)
