"""The algorithms that search for plans and bounds. Nothing here is trusted: the checker confirms it.

Each package imports only from packages further down this list:

- `portfolio` decides which algorithm runs when, and for how long.
- `planners` finds plans.
- `exact` finds shortest plans, and proofs that they are shortest.
- `bounds` computes the matching bound, and `structure` finds the paper's chunks and links.
- `grid` holds the changing configurations and the containers that the other packages use.
"""
