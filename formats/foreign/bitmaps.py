"""Read black-and-white pictures in PBM and PNG. Each pixel is a cell, and a black pixel is a square."""

import io
import re
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from slidesq.formats.streams.content import LINE_COST, Content
from slidesq.formats.text import picture
from slidesq.formats.text.ambiguity import succeeds
from slidesq.model.configuration import DisconnectedError
from slidesq.model.document import Document
from slidesq.model.errors import InputError, warn

if TYPE_CHECKING:
    from numpy.typing import NDArray

MAX_PIXELS = 25_000_000
MAX_CHUNKS = 1 << 17  # of a PNG; its writers use one chunk for thousands of bytes

_GAP = rb"(?:\s++|#[^\r\n]*+)++"
_PBM = re.compile(rb"P([14])" + _GAP + rb"(\d{1,12})" + _GAP + rb"(\d{1,12})(?:#[^\r\n]*+)?\s")
_CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}  # by PNG's colour type
# Each pass of an interlaced PNG has a first column, a first row, and strides in x and y.
_PASSES = (
    *((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4)),
    *((0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)),
)


def parse(content: Content, is_binary: bool) -> Document:
    """Read a bitmap as a configuration.

    `is_binary` says that the file's first bytes already are those of a PBM or PNG file. Otherwise the
    file is a plain PBM picture in an encoding such as UTF-16, and is decoded first.
    """
    content.extra = 2 * MAX_PIXELS
    data = b"".join(content.raw_blocks() if is_binary else content.blocks())
    content.spend(LINE_COST * data.count(b"#") if data.startswith(b"P1") else 0)
    is_square = _png(data) if data[0] == 0x89 else _pbm(data)
    try:
        document = picture.from_plain([_as_lines(is_square)])
    except DisconnectedError as error:
        hint = ", so the picture may be inverted" * _looks_inverted(is_square)
        error.args = (f"{error}; the black pixels are the squares{hint}",)
        raise
    if _looks_inverted(is_square):
        warn(
            "the picture may be inverted: most of its border is black, and the white pixels "
            "form one shape. The black pixels are read as the squares"
        )
    return document


def _looks_inverted(is_square: "NDArray[Any]") -> bool:
    """Return whether the black pixels look like the background of a white shape.

    They do if they fill most of the border, and the other pixels form one connected shape.
    """
    import numpy as np

    edge = np.concatenate([is_square[0], is_square[-1], is_square[1:-1, 0], is_square[1:-1, -1]])
    corners = is_square[[0, 0, -1, -1], [0, -1, 0, -1]]
    if min(is_square.shape) < 3 or is_square.all() or corners.sum() < 3 or edge.mean() <= 0.75:
        return False
    return succeeds(lambda: picture.from_plain([_as_lines(~is_square)]))


def _require_size(width: int, height: int) -> None:
    if not 0 < width * height <= MAX_PIXELS:
        raise InputError(
            f"the picture has {width:,} x {height:,} pixels; it needs at least 1, "
            f"and {MAX_PIXELS:,} is the limit"
        )


def _as_lines(is_square: "NDArray[Any]") -> bytes:
    import numpy as np

    signs = np.where(is_square, np.uint8(ord("#")), np.uint8(ord(".")))
    return np.pad(signs, ((0, 0), (0, 1)), constant_values=ord("\n")).tobytes()


def _pbm(data: bytes) -> "NDArray[Any]":
    import numpy as np

    header = _PBM.match(data)
    if header is None:
        raise InputError("the PBM header must be 'P1' or 'P4', followed by a width and a height")
    width, height, raster = int(header[2]), int(header[3]), data[header.end() :]
    _require_size(width, height)
    is_plain = header[1] == b"1"
    expected = (width if is_plain else -(-width // 8)) * height
    if is_plain:
        raster = re.sub(rb"#[^\r\n]*+", b"", raster).translate(None, b" \t\r\n\v\f")
        if other := re.search(rb"[^01]", raster):
            raise InputError(f"pixel {other.start() + 1:,} of the PBM picture is neither 0 nor 1")
    if len(raster) < expected or raster[expected:].strip():
        size = f"{expected:,} {'pixels' if is_plain else 'bytes'}"
        raise InputError(f"a PBM picture of {width} x {height} needs {size}, not {len(raster):,}")
    rows = np.frombuffer(raster, np.uint8, expected).reshape(height, -1)
    is_black: NDArray[Any] = (
        rows == ord("1") if is_plain else np.unpackbits(rows, axis=1, count=width) > 0
    )
    return is_black


def _png(data: bytes) -> "NDArray[Any]":
    _require_sound(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            is_black, is_white, is_clear = _colours(data)
    except (OSError, ValueError, SyntaxError, struct.error, IndexError) as error:
        raise InputError(f"the PNG picture is damaged: {error}") from None
    is_known = is_black | is_white | is_clear
    width = is_known.shape[1]
    if not is_known.all():
        row, column = divmod(int(is_known.argmin()), width)
        raise InputError(
            f"the pixel in row {row + 1}, column {column + 1} is neither black, white nor "
            "transparent: each pixel of a PNG picture is one cell, and a black pixel is a square"
        )
    return is_black


def _samples(data: bytes) -> tuple["NDArray[Any]", int]:
    """Return each pixel's samples exactly as the file has them, and the largest possible sample.

    Pillow scales samples of fewer than 8 bits up to 8 bits. Of a 16-bit colour sample it keeps only the
    high byte. To get the low byte too, we decode the pixels again with the byte order reversed.
    """
    import numpy as np
    from PIL import Image

    def decoded(order: str = "") -> "NDArray[Any]":
        with Image.open(io.BytesIO(data)) as image:
            if order:
                image.tile = [(*tile[:3], order) for tile in image.tile]  # type: ignore[misc]
            return np.atleast_3d(np.asarray(image.convert("L") if image.mode == "1" else image))

    depth, colour = data[24:26]
    if depth < 16:
        return decoded() // (255 // ((1 << depth) - 1)), (1 << depth) - 1
    if colour == 0:
        return decoded(), 0xFFFF
    if colour == 4:  # 16-bit grey and opacity take four bytes, so decode them as 8-bit RGBA
        return decoded("RGBA").view(">u2"), 0xFFFF
    low = decoded("RGB;16L" if colour == 2 else "RGBA;16L")
    return decoded().astype(np.uint16) << 8 | low, 0xFFFF


def _colours(data: bytes) -> tuple["NDArray[Any]", "NDArray[Any]", "NDArray[Any]"]:
    """Return three masks: the black pixels, the white pixels, and the fully transparent pixels."""
    import numpy as np
    from PIL import Image

    chunks = {kind: body for kind, body in _chunks(data) if kind in (b"PLTE", b"tRNS")}
    if (colour := data[25]) == 3:
        with Image.open(io.BytesIO(data)) as image:
            if 3 * int(np.asarray(image).max()) >= len(chunks.get(b"PLTE", b"")):
                raise ValueError("a pixel has a colour that its palette lacks")
            samples, most = np.asarray(image.convert("RGBA")), 255
    else:
        samples, most = _samples(data)
    if colour in (0, 2):  # without an alpha channel, tRNS may declare one colour transparent
        key = [value & most for (value,) in struct.iter_unpack(">H", chunks.get(b"tRNS", b""))]
        is_opaque = (samples != key).any(axis=2) if key else np.ones(samples.shape[:2], bool)
        is_clear = ~is_opaque
    else:
        is_opaque, is_clear = samples[..., -1] == most, samples[..., -1] == 0
        samples = samples[..., :-1]
    return is_opaque & ~samples.any(axis=2), is_opaque & (samples == most).all(axis=2), is_clear


def _require_sound(data: bytes) -> None:
    """Raise InputError unless the PNG is one intact picture within the size limit.

    Pillow cannot be relied on for this. It checks few checksums, fills in missing rows, and ignores
    data after the last row.
    """
    chunks = list(_chunks(data))
    kinds = [kind for kind, _ in chunks]
    if kinds[0] != b"IHDR" or len(chunks[0][1]) != 13 or kinds.count(b"IHDR") > 1:
        raise InputError("the PNG picture is damaged: it must start with exactly one header")
    if b"acTL" in kinds:
        raise InputError("this is an animated PNG, which slidesq does not read: save one frame")
    width, height, depth, colour, _, _, is_interlaced = struct.unpack(">IIBBBBB", chunks[0][1])
    _require_size(width, height)
    expected = 0
    for x, y, dx, dy in _PASSES if is_interlaced else ((0, 0, 1, 1),):
        if columns := len(range(x, width, dx)):
            row = 1 + -(-columns * min(depth, 16) * _CHANNELS.get(colour, 0) // 8)
            expected += row * len(range(y, height, dy))
    inflater, size = zlib.decompressobj(), 0
    rest = b"".join(body for kind, body in chunks if kind == b"IDAT")
    try:
        while not inflater.eof and size <= expected and (got := inflater.decompress(rest, 1 << 24)):
            size, rest = size + len(got), inflater.unconsumed_tail
    except zlib.error as error:
        raise InputError(f"the PNG picture is damaged: {error}") from None
    if size != expected or not inflater.eof or inflater.unused_data:
        raise InputError(f"the PNG picture is damaged: its data is not {width} x {height} pixels")


def _chunks(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Yield the type and the body of each PNG chunk, after checking its checksum."""
    at, kind = 8, b""
    for _ in range(MAX_CHUNKS):
        end = at + 8 + int.from_bytes(data[at : at + 4])
        kind = data[at + 4 : at + 8]
        if end + 4 > len(data) or zlib.crc32(data[at + 4 : end]).to_bytes(4) != data[end : end + 4]:
            raise InputError(
                f"the PNG picture is truncated or damaged, in the chunk at byte {at:,}"
            )
        yield kind, data[at + 8 : end]
        at = end + 4
        if kind == b"IEND":
            break
    else:
        raise InputError(f"the PNG picture has more than {MAX_CHUNKS:,} chunks, which is the limit")
    if at < len(data):
        raise InputError(f"there is more data after byte {at:,}, where the PNG picture ends")
