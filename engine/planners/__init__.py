"""The algorithms that make or rework plans, without proving that a plan is shortest.

- `direct`, `gather_compact` and `boundary_walk` are the planners. `engine/portfolio` chooses among
  them.
- `cover` completes a target that has fewer squares than the source.
- `repair` turns another program's illegal moves into legal moves.
- `steps` converts between single moves and parallel steps.
- `fetching`, `journal` and `phases` are shared tools.
"""
