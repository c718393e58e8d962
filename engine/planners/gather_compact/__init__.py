"""Gather&Compact, from Akitaya et al., *Compacting Squares* (arXiv 2105.07997), section 3.

`algorithm` runs `gathering`, `compaction` and `staircases` in turn. docs/gather-compact.md lists
where the paper needed mending.
"""
