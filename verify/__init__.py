"""The checker: the part of slidesq that a user has to trust.

The checker has its own move rules and data structures, and imports only `slidesq.model`. So a mistake in
a planner cannot be hidden by the same mistake here. The price is a second pass over each plan.

Each main check exists twice. A short, slow *reference* is the specification, and a fast version gives
the same answers. Both serve squares and cubes, and their code says "square" for either.
Read the modules in this order:

1. Moves. `reference` has the rules. `replay` is the fast version, and uses `board` and `connectivity`.
   `in_place` is the fast test of whether a plan is in place.
2. Parallel steps. `steps_reference` has the rules, and `collisions` adds them to `replay`.
3. Documents. `claims` judges every claim of a document, and returns a `verdict`. `explain` writes the
   message for a failure, and decides nothing.
4. Lower bounds. `certificate_format` reads a certificate, and `bounds` checks it. `lipschitz` checks a
   potential, and `walls` checks that fixed squares rule out every plan.
5. Proofs by search. `proof_reference` is the specification. `proof` has the theorem and the fast
   version.
"""
