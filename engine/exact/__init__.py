"""Three methods that find the fewest moves, and can check each other: `astar`, `bfs` and `sat`.

docs/search.md explains the methods. The other modules are:

- `solving` runs one method and assembles the proof. It records the progress in a `bracket`.
- `move_generator` lists legal moves, and `states` stores the states, for `astar` and `bfs`.
- `layers` runs one round of `astar`, which makes all proofs. `forecast` chooses the round's levels.
- `potentials` is the heuristic of `astar`. `learning` improves it with the help of `matching`.
- `tuning` has the tuned numbers of all three methods.
- `census` computes the distances between all polyominoes of one size.
"""
