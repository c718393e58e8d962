"""Whatever makes moves without proving them fewest.

`planning` chooses between `direct`, `gather_compact` and `boundary_walk`, and `repair` mends another
program's moves. They share `fetching`, the `journal` of their moves, and a plan's `phases`.
"""
