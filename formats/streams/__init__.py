"""Bytes in and out: opening, decompressing and decoding a file, and writing one safely."""
