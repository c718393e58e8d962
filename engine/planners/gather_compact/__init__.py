"""Gather&Compact, from Akitaya et al., *Compacting Squares* (arXiv 2105.07997), section 3.

`algorithm` runs `gathering`, `compaction` and `staircases` in turn. The paper's terms are implemented
here:

- stable square, cut square, hole, outside: `engine/grid/shape.py`
- chunk, loose square, link, connector, root square, component tree: `engine/structure/`
- bounding box B, perimeter P, origin, score d: `site`
- descendants D, capacity, light and heavy squares, the cells e1 and e2: `gathering`
- light configuration: `algorithm.compact` and `Gathering.reach_origin`
- LM-move, top and bottom corner move: `compaction`
- chain move: `chains`
- valid move: `validity`
- potential, and the transformation between xy-monotone configurations: `staircases`

docs/gather-compact.md lists the gaps in the paper, and how we fix them.
"""
