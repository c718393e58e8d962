"""The direct planner: source and target both change, one transfer at a time, until they are equal.

Moves can be undone, so the plan is the source's moves and then the target's, backwards. A cell that
is full in just one of the two is a *defect*, and a *transfer* cancels two of opposite kinds.

- `meeting` holds the two sides, with their `pairing`, `transfers` and `helpers`.
- `cheapest`, `farthest` and `approach` are the strategies, which choose the order of the transfers.
- `polishing` shortens a finished plan.
- `planner` runs them all, within the `efforts`, and keeps the best `draft`.

*Effort* counts steps of work, of some 30 ns each, and never seconds. So the plan is the same on
every machine. docs/direct.md has the whole picture.
"""
