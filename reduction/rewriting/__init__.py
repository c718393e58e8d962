"""From any CNF to a planar monotone formula with its drawing. docs/rewriting.md has the argument.

1. `untangling` draws the formula in a `plane` map, with few crossings. `routing` makes its moves.
2. `network` reads that map as nodes that compete for edges.
3. `sweep` leads the line of the variables through all nodes, and picks one of the `parts` for each.
4. `assembling` writes the clauses down.

`driver` runs all this, and `rewritten` maps models there and back.
"""
