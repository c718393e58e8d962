"""The direct planner: source and target both change, one transfer at a time, until they are equal.

Moves can be undone, so the plan is the source's moves and then the target's, backwards. A cell that
is full in just one of the two is a *defect*. `pairing` matches defects cheaply, `transfers` searches
for the moves that cancel two of them, `meeting` decides which transfer comes next, and `helpers`
frees what is stuck. docs/direct.md has the whole picture.
"""
