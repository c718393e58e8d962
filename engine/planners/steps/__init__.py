"""Conversion between single moves and parallel steps.

`scheduling` groups single moves into steps, with the help of `joining_paths`. `serialising` turns steps
into single moves. docs/steps.md gives the rules for steps, and proves that serialising is possible.
"""
