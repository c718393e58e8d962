"""Checks of the premises of the proof in docs/reduction.md, on the cells of one instance.

That page defines the terms used here, such as run, group, window, stub, gap, and due and extra moves.

`recognition` finds the gadgets, and identifies the runs and groups. All other checks examine the cells
themselves. Their searches are exhaustive, under relaxed rules that allow every move that the real
instance allows. No check depends on how `reduce` lays out a formula.
"""
