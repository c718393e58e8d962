"""Parse coordinates and other whole numbers."""

import re

from slidesq.model.errors import InputError
from slidesq.model.limits import MAX_COORDINATE

NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?")


def whole_number(word: str, noun: str = "coordinate") -> int:
    """Parse a whole number within the limit for coordinates. Error messages call it `noun`.

    The test is exact: 3.0 and 1e2 are whole numbers, but 1.00000000000000001 is not.
    """
    if len(word) < 10 and word.isascii() and word.removeprefix("-").isdigit():
        return int(word)
    from decimal import Decimal, InvalidOperation  # few files need it

    shown = word if len(word) <= 30 else word[:27] + "..."
    if not NUMBER.fullmatch(word):
        raise InputError(f"{shown!r} is not a number")
    try:
        number = Decimal(word)
    except InvalidOperation:
        raise InputError(f"the exponent of the {noun} {shown} is out of range") from None
    if number.copy_abs() > MAX_COORDINATE:
        raise InputError(f"the {noun} {shown} is too large: the limit is ±{MAX_COORDINATE:,}")
    if number != int(number):
        raise InputError(f"the {noun} {shown} is not a whole number")
    return int(number)
