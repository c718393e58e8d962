"""The reduction from Planar Monotone 3SAT. docs/reduction.md defines its terms and proves it correct.

`layout` draws a formula without crossings, and `instance` places the `gadgets` along that drawing.
`witness` turns a satisfying assignment into a plan, and `decoding` turns a plan back into an
assignment. `lemmas` checks each fact that the proof relies on.

A *model* of a formula is a satisfying assignment, given as its true literals.
"""
