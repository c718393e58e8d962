"""The tuned numbers of the exact searches.

They affect the time and memory that a search takes, and which shortest plan and proof it finds. They
do not affect the optimum. `astar` defines the terms round, rehearsal and beam, and `layers` defines
level.

After changing a number, run `make bench ONLY=optima` to see its effect. That benchmark runs A*. For a
number of SAT, time `slidesq optimum --method sat --no-proof` as well.
"""

from typing import Final

# The choice of method.

# Free squares. Up to this many, the default method is A*, and above it SAT. A* lists every move of
# every state, which is too slow for large shapes.
MOST_SQUARES_FOR_ASTAR = 200
# Fixed squares that count as one free square in the choice of the default method.
FIXED_SQUARES_PER_FREE_SQUARE = 100
# Moves by which breadth-first search raises the allowed length in each pass over the translations of
# a target. The other methods raise it by 1.
BFS_MOVES_PER_PASS = 2

# The methods that `--cross-check` runs. Each should finish in about a minute. The gap is the optimum
# minus the matching bound.

# Moves. Up to this gap, A* and SAT run on a pair of any size.
CROSS_CHECK_SMALL_GAP = 1
# Moves. SAT also runs if the gap and the optimum are at most these numbers.
CROSS_CHECK_SAT_GAP = 4
CROSS_CHECK_SAT_MOVES = 14
# Free squares. Up to this many, breadth-first search always runs.
CROSS_CHECK_BFS_SMALL_SQUARES = 10
# Up to this many free squares, it runs if the optimum is at most this many moves.
CROSS_CHECK_BFS_MEDIUM_SQUARES = 30
CROSS_CHECK_BFS_MEDIUM_MOVES = 6
# Moves. With more squares, it runs if the optimum is at most this.
CROSS_CHECK_BFS_LARGE_MOVES = 2
# For cubes, it also runs if the free cubes times the optimum are at most this.
CROSS_CHECK_BFS_CUBES_TIMES_MOVES = 80

# The rounds of A*.

# Factor by which a round should be larger than the round before. Where the states multiply more slowly,
# the bound to prove rises by more than one move per round.
ROUND_GROWTH = 4
# States. A search of at most this size is not worth preparing with a rehearsal or a beam.
SMALL_SEARCH_STATES = 300
# A rehearsal or a beam gets one state for this many states in the forecast of the round.
ROUND_STATES_PER_NARROW_STATE = 12
# Factor by which a side must exceed its forecast before A* considers restarting the round.
OVERRUN_FACTOR = 2
# Factor from one layer to the next, above which such a side counts as growing fast.
FAST_LAYER_GROWTH = 1.5
# Factors from the states that the side has so far to its new forecast, if it grows fast or slowly.
FAST_OVERRUN_FORECAST = 4
SLOW_OVERRUN_FORECAST = 2

# The beam search of A*.

# Factor by which a beam must be larger than the beam before. A smaller beam is skipped.
BEAM_GROWTH = 2
# With a lower bound of L moves, a beam looks for plans of fewer than
# L + L // BEAM_EXCESS_DIVISOR + BEAM_EXCESS_MOVES moves.
BEAM_EXCESS_DIVISOR = 3
BEAM_EXCESS_MOVES = 4

# Learning potentials. The shortfall is the share of sampled states for which the list of potentials
# gives less than the matching bound.

# Groups of 62 potentials in the list of one side. The time for each state grows with their number.
MOST_POTENTIAL_GROUPS = 7
# Bytes of JSON for the list of one side, so that a proof stays within 64 KiB.
LIST_BYTES = 31_000
# Rehearsals of one side before one round, at most.
MOST_REHEARSALS = 3
# States in one rehearsal, at most. More states do not give better potentials.
MOST_REHEARSAL_STATES = 40_000
# States sampled to measure the shortfall after a rehearsal, and the shortfall from which A* learns.
REHEARSAL_SAMPLE_STATES = 200
REHEARSAL_SHORTFALL = 0.1
# States sampled from a side that exceeds its forecast, and the shortfall above which A* learns.
OVERRUN_SAMPLE_STATES = 64
OVERRUN_SHORTFALL = 0.3
# States. Of n available states, A* learns from a sample of LEARNING_BASE_STATES + n // LEARNING_DIVISOR,
# but of at most MOST_LEARNING_STATES.
LEARNING_BASE_STATES = 300
LEARNING_DIVISOR = 8
MOST_LEARNING_STATES = 20_000
# Candidate potentials that are compared for each potential that is added.
CANDIDATES_PER_POTENTIAL = 8
# Moves. On a sample of n states, a new potential must raise the sum of their bounds by at least
# LEAST_GAIN + n // STATES_PER_EXTRA_GAIN.
LEAST_GAIN = 2
STATES_PER_EXTRA_GAIN = 1000

# The forecast of A*.

# Factors by which the states of a side multiply per level: the value that is assumed at first, and the
# limits on a measured value.
FIRST_LEVEL_GROWTH = 8.0
LEAST_LEVEL_GROWTH = 1.2
MOST_LEVEL_GROWTH = 20.0
# States. A smaller count is not used to measure the growth.
LEAST_STATES_FOR_GROWTH = 100
# Levels over which the growth is extrapolated, at most.
MOST_LEVELS_EXTRAPOLATED = 30
# Levels by which a side may fall below its highest level so far, so that the other side can go higher.
LEVEL_MARGIN = 2

# The table of states, for A* and breadth-first search. Compiled modules use these numbers. Keep them
# `Final` integer literals, so that mypyc inlines them, and rebuild after a change.

# Moves that A* looks up at once. A larger batch does not hide the latency of memory any better.
LOOKUP_BATCH_MOVES: Final = 48
# Slots in a new hash table. This must be a power of 2.
FIRST_HASH_SLOTS: Final = 1024
# Eighths of the slots that may be in use before the hash table doubles. This must be below 8.
HASH_LOAD_EIGHTHS: Final = 5
# When the records of w words have no bit left for a new cell, each gets 1 + w // WIDENING_DIVISOR more.
WIDENING_DIVISOR: Final = 4

# The SAT formula.

# Potentials that restrict the moves of a formula, at most.
SAT_MOST_POTENTIALS = 12
# Cells in which source and target differ. Above this many, only two potentials are used, because
# finding the extreme potentials takes cubic time.
SAT_MOST_CELLS_FOR_EXTREMES = 100
# Free squares. With fewer, the formula omits the cells that are too far from every fixed square. With
# more, the squares reach further than any search goes.
SAT_FREE_SQUARES_FOR_ANY_REACH = 20
# Holes that the formula counts, from 1 to 4. It does not distinguish larger numbers of holes.
SAT_HOLES_COUNTED = 3
# Cells from which a square can move at one time. Above this many, the formula does not order
# independent moves, because that takes a quadratic number of clauses.
SAT_MOST_CELLS_TO_ORDER = 400
# Bytes for one entry in the tables of possible moves, as counted against the memory limit.
SAT_BYTES_PER_SCOPE_ENTRY = 200

# Clauses and z3. The package `reduction` also builds and solves its formulas with these numbers.

# Literals in a group of an at-most-one constraint. Each pair within a group gets a clause.
AT_MOST_ONE_GROUP_LITERALS = 5
# Bytes for one clause, including z3's copy, as counted against the memory limit.
BYTES_PER_CLAUSE = 250
# Conflicts that z3 spends in its mode for satisfiable formulas. Most of our formulas are unsatisfiable.
Z3_SAT_MODE_CONFLICTS = 0
# Per cent. z3 multiplies its activity increment by this after each conflict. Its default is 110.
Z3_VARIABLE_DECAY = 104
