"""The fewest moves, by three methods that check each other: `bfs`, `astar` and `sat`.

`solving` runs one of them, and assembles the proof. `astar` makes all proofs: its rounds are in
`layers`, its bounds in `potentials`, which `learning` takes from `matching`, and its choice of levels
in `forecast`. `move_generator` and `states` hold what is searched.
`census` measures all pairs of one size.
"""
