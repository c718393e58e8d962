"""The reduction from Planar Monotone 3SAT. docs/reduction.md gives the soundness argument.

A formula gets a `layout`, which places `gadgets` as an `instance`. `witness` turns a model into
moves, `decoding` turns moves into a model, and `lemmas` checks what the argument rests on.
"""
