"""Read and write slidesq's files. docs/formats.md describes the formats.

- `files` is the entry point. It recognises a file's format, calls its reader, and writes documents.
- `document_json` reads and writes slidesq's JSON document, and reads other tools' JSON.
- `writers` lists the formats that `convert` can write.
- `backups` keeps a copy of an input file that an output replaces.
- `foreign/` handles other tools' formats: bitmaps, DIMACS, NumPy, Pathfinder, WebVis and VisibleSim.
- `text/` handles plain text: pictures, grids, lists of cells or moves, and printed arrays.
- `syntax/` has the parts that several formats share: numbers, lines, tables and a JSON scanner.
- `streams/` opens, decompresses and decodes files, and writes them safely.
"""
