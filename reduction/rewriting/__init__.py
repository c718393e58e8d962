"""Rewriting any CNF formula as a planar monotone formula. docs/rewriting.md explains the method.

1. `untangling` draws the formula with few crossings. `plane` stores the drawing, and `routing` changes
   it.
2. `network` reads the drawing as a game in which nodes compete for edges.
3. `sweep` routes the line of the variables through all nodes, and picks one of the `parts` for each
   node.
4. `assembling` writes the clauses of these parts.

`driver` runs the four stages. `rewritten` translates models between the two formulas.
"""
