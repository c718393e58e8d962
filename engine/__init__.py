"""Whatever searches: planners, bounds and exact solvers. Nothing here is trusted."""
