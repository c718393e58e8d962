"""The fewest moves, by three methods that check each other: `bfs`, `astar` and `sat`."""
