"""Bounded model checking: is there a plan of at most K moves? docs/optimum.md has the proofs."""
