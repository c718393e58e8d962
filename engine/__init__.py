"""Whatever searches. Nothing here is trusted. Imports run down this list only:

`planners` make plans; `exact` finds the shortest; `bounds` proves how short one can be; `structure`
finds the paper's chunks and components; `grid` is the changing configuration that all of them use.
"""
