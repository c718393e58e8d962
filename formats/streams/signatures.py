"""Recognise formats that slidesq does not read, so that the error message can name the format."""

import re

from slidesq.model.errors import InputError

_UNPACK = "unpack it first"
_AS_CSV = "save the cells as CSV"
_AS_BITMAP = "save it as a black-and-white PNG or PBM, with one pixel per cell"
_DRAWN = "give the file that it was drawn from"
_FORMULA = "`reduce` reads plain CNF"

_KNOWN = (
    (rb"PK\x03\x04.*(xl/|\[Content_Types\]|opendocument|docProps)", "an Office document", _AS_CSV),
    (rb"PK\x03\x04.{26}[^/]{1,80}?\.npy", "a NumPy .npz archive", "save one array with numpy.save"),
    (rb"PK(\x03\x04|\x05\x06)", "a ZIP archive", _UNPACK),
    (rb".{257}ustar(\x0000|  \0)", "a tar archive", _UNPACK),
    (rb"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a\x07", "a RAR archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "Zstandard (zstd) data", _UNPACK),
    (rb"\x04\x22\x4d\x18", "LZ4 data", _UNPACK),
    (rb"LZIP\x01", "lzip data", _UNPACK),
    (rb"\x5d\0\0.{2}(\xff{8}|.{5}\0{3})", "legacy LZMA (.lzma) data", _UNPACK),
    (rb"\x1f\x9d", "output of `compress` (.Z)", _UNPACK),
    (rb"\x1f\x8b|BZh[1-9]1AY&SY|\xfd7zXZ\0", "a file that was compressed twice", _UNPACK),
    (rb"\xd0\xcf\x11\xe0", "an old Excel or Office document", _AS_CSV),
    (rb"\x80[\x02-\x05]", "a Python pickle", _AS_CSV),
    (rb"PAR1\x15", "a Parquet table", _AS_CSV),
    (rb"ARROW1\0", "an Arrow (Feather) table", _AS_CSV),
    (rb"\x89HDF\r\n", "an HDF5 file", _AS_CSV),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB .mat file", _AS_CSV),
    (rb"SQLite format 3\0", "an SQLite database", _AS_CSV),
    (rb"\xff\xd8\xff", "a JPEG picture", _AS_BITMAP),
    (rb"GIF8[79]a", "a GIF picture", _AS_BITMAP),
    (rb"BM.{4}\0{4}", "a BMP picture", _AS_BITMAP),
    (rb"II\*\0|MM\0\*", "a TIFF picture", _AS_BITMAP),
    (rb"RIFF.{4}WEBP", "a WebP picture", _AS_BITMAP),
    (rb"P[25]\s+(#[^\n]*\n\s*)*\d+\s+\d+\s+\d+\s", "a grey PGM picture", _AS_BITMAP),
    (rb"P[36]\s+(#[^\n]*\n\s*)*\d+\s+\d+\s+\d+\s", "a colour PPM picture", _AS_BITMAP),
    (rb"%PDF-\d", "a PDF document", _DRAWN),
    (rb"%!PS", "a PostScript document", _DRAWN),
    (rb"(%[^\n]*\n)*\\(documentclass|begin\{tikz|begingroup)", "a LaTeX or TikZ file", _DRAWN),
    (rb"(?i:\s*<(!doctype html|html))", "an HTML page", _DRAWN),
    (rb"\{\\rtf\d", "Rich Text (RTF)", "save it as plain text"),
    (rb"(#[^\n]*\n)*x ?= ?\d+, ?y ?= ?\d+[^\n]*\n[\dbo$]", "a Life pattern (RLE)", _AS_BITMAP),
    (rb"VOX .{4}MAIN", "a MagicaVoxel model (.vox)", _AS_CSV),
    (rb"\#binvox \d", "a binvox model", _AS_CSV),
    (rb"ply\r?\nformat (ascii|binary)", "a PLY mesh", _AS_CSV),
    (rb"glTF[\x01\x02]\0{3}", "a glTF model", _AS_CSV),
    (rb"NRRD000\d", "an NRRD volume", _AS_CSV),
    (rb"solid[^\n]*\n\s*facet normal", "an STL mesh", _AS_CSV),
    (
        rb'"?instance"?,"?task"?,"?settings|\{"instance": ',
        "the results file of a batch",
        "give an instance instead",
    ),
    (rb"(c[^\n]*\n)*p\s+wcnf", "a weighted formula (WCNF)", _FORMULA),
    (rb"(c[^\n]*\n)*p\s+cnf[^\n]*\n[ae] ", "a quantified formula (QDIMACS)", _FORMULA),
    (rb"(;[^\n]*\n|\s)*\((set-logic|set-info|declare-)", "an SMT-LIB script", _FORMULA),
)


def refuse_known_format(start: bytes) -> None:
    """Raise InputError if the first bytes of a file show a format that slidesq does not read."""
    for pattern, name, advice in _KNOWN:
        if _may_match(pattern, start) and re.match(pattern, start, re.DOTALL):
            raise InputError(f"this is {name}, which slidesq does not read: {advice}")


def _may_match(pattern: bytes, start: bytes) -> bool:
    """Rule out most patterns by their first two bytes, since compiling them all would slow start-up."""
    return not pattern[:2].isalnum() or b"|" in pattern or start.startswith(pattern[:2])
