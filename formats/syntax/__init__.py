"""The pieces that several readers and writers share: numbers, lines, tables and JSON."""
