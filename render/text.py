"""Clean, measure and wrap text for pictures. Each back end does its own escaping afterwards."""

import unicodedata

_UNFIT = ("Cc", "Cs", "Cn")  # controls, surrogates and non-characters, which XML cannot hold


def plain(text: str) -> str:
    r"""Return the text as one line, with unprintable characters replaced by U+FFFD.

    >>> plain("two\nlines\0")
    'two lines�'
    """
    line = " ".join(text.split())
    return "".join("\ufffd" if unicodedata.category(sign) in _UNFIT else sign for sign in line)


def breadth(text: str, size: float) -> float:
    """Estimate the width of `text` in a sans-serif font of this size, erring on the wide side."""

    def ems(sign: str) -> float:
        if sign in "MW@%" or unicodedata.east_asian_width(sign) in "WF":
            return 1
        return 0.33 if sign in " .,:;'()ijlt" else 0.8 if sign.isupper() or sign in "mw" else 0.6

    return size * sum(map(ems, text))


def wrapped(text: str, size: float, room: float) -> list[str]:
    """Break the text into lines that are at most `room` wide, at spaces where possible."""
    lines = []
    while text:
        end = 1
        while end < len(text) and breadth(text[: end + 1], size) <= room:
            end += 1
        if end < len(text) and (space := text.rfind(" ", 0, end + 1)) > 0:
            end = space
        lines.append(text[:end])
        text = text[end:].lstrip()
    return lines
