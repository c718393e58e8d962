"""The direct planner, which changes both the source and the target until the two shapes are equal.

Every move can be undone, so the plan is the source's moves followed by the target's moves in reverse.
The two changing shapes are called *sides*. A *defect* is a cell that is full on only one side. A
*transfer* is a sequence of moves that *cancels* two defects, one of each side.

- `meeting` holds the state of one attempt: the two `sides`, their `pairing`, `transfers` and `helpers`.
- `approach` brings shapes together that do not overlap.
- `farthest` and `cheapest` are the strategies, which choose the order of the transfers.
- `polishing` shortens a finished plan.
- `planner` runs all these stages, and keeps the best plan as a `draft`.
- `tuning` defines *effort* and has all tuned numbers. `efforts` computes each stage's limit from them.

docs/direct.md explains the method as a whole.
"""
