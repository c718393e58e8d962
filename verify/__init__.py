"""The checker: the part of slidesq that a user has to trust.

It has move rules and data structures of its own and imports only `slidesq.model`, so a mistake
in a planner cannot hide behind the same mistake here. The price is a second pass over each plan.

Read `reference` first: it is the specification. `replay` gives the same answers fast, with the
help of `board`, `connectivity` and `in_place`. `claims` turns either one's answer into a `verdict`, and
asks `bounds` about certificates. `explain` only words a failure, and decides nothing.

Parallel steps add `steps_reference`, their specification, and `collisions`. That fixed squares leave
no plan at all is the claim of `walls`.

A proof by search is read by `certificate_format`. `proof_reference` is its specification, and `proof` has
the theorem and gives the same answers fast.
"""
