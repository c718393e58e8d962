"""Bounded model checking: a SAT solver decides whether some plan has at most K moves.

The *time* t of a move is its position in the plan, counted from 0. `scope` finds the moves that are
possible at each time, and `encoding` turns them into a formula. `connectivity` and `ordering` add
clauses, and `search` calls the solver. docs/search.md gives an overview.
"""
