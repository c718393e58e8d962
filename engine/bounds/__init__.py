"""The matching bound (the paper's earth mover's bound) and its certificates.

`matching` computes it for one position of the target, as a `flow` in a `network` for squares, and by an
`auction` for cubes. `translations` minimises it over all positions, and `certificates` chooses between
the two. See docs/search.md.
"""
