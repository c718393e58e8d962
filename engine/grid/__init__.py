"""Data structures for a configuration that changes: directions, containers, shapes and walks.

Cells are given as the integer keys of `model/cells.py`.
"""
