"""The tuned numbers of the direct planner and its polishing.

After changing a number, run `make bench ONLY="planners shapes"` to see its effect.

*Effort* counts operations, and one unit takes about 30 ns. The planner limits effort and not seconds,
so that it makes the same plan on every machine. What each operation adds to the count is an estimate
of its running time, and is written beside the operation.

*Regret* is the number of moves that a transfer wastes. It is measured in eighths of a move.
docs/direct.md defines the other terms, and `efforts.py` has the formulas that combine the limits.

mypyc copies these numbers into the compiled modules. So each number must be a `Final` literal, and a
change takes effect only after a rebuild.
"""

from typing import Final

# Attempts (efforts.py, planner.py). Raising a number in this group lets the planner try for longer
# before it starts again or gives up, unless the comment says otherwise.

# Effort of the first attempt, per square and per move of the lower bound. Most pairs need a fifth.
ATTEMPT_EFFORT_PER_SQUARE_OR_MOVE: Final = 5_000
# Extra effort per move that an attempt has made, because a plan may be far longer than the bound.
ATTEMPT_EFFORT_PER_MOVE_MADE: Final = 2_000
# Effort, at most, for the first attempt or the second strategy if a plan is already known.
MOST_EFFORT_TO_BEAT_A_PLAN: Final = 100_000_000
# Effort of cheapest first after farthest first has found a plan: a multiple of the effort that the plan
# took, and a minimum. Where cheapest first is much slower, its plan is usually longer too.
SECOND_STRATEGY_FACTOR: Final = 10
LEAST_SECOND_STRATEGY_EFFORT: Final = 10_000_000
# Times that the planner undoes some transfers of a stuck attempt and tries another order.
BACK_OFFS: Final = 30
# Effort of a retry, in per cent of the previous attempt's. A *late* failure is an attempt that ran out
# of effort with at most half of the defects left. Any other attempt that ran out is an *early* failure.
RETRY_PERCENT_AFTER_LATE_FAILURE: Final = 130
RETRY_PERCENT_AFTER_EARLY_FAILURE: Final = 300
# Times that a retry after an early failure counts against the total. Raising it gives up sooner.
EARLY_FAILURE_PENALTY: Final = 5
# Effort for all retries together, before the next two numbers adjust it.
TOTAL_RETRY_EFFORT: Final = 400_000_000
# Multiples of the first attempt's effort that are added if there is no plan yet. The alternative is
# Gather&Compact, whose plan can be 30 times as long.
RETRY_BONUS_WITHOUT_PLAN: Final = 20
# Multiples of the first attempt's effort that are subtracted if a plan is known. Raising it gives up
# sooner.
RETRY_DEDUCTION_WITH_PLAN: Final = 3

# Pairing the defects (pairing.py).

# Eighths of a move that the estimate adds per diagonal move, which often becomes two slides in a crowd.
# Raising it favours transfers along rows and columns.
DIAGONAL_SURCHARGE: Final = 2
# Cells. A defect whose partner is farther away is paired with an adjacent defect, if that costs nothing.
# Raising it keeps more pairs of the matching, which does better over short distances.
FAR_PARTNER_DISTANCE: Final = 8

# Searching for one transfer (transfers.py).

# Regret by which the search may stray from the way to the defect's partner. Raising it finds more
# transfers to other defects, and costs effort.
SEARCH_LEEWAY: Final = 4
# Regret for each gap between the neighbours of a square that leaves, and the same credit for a square
# that arrives. Raising it spends more moves on keeping cycles, which keep squares stable.
CYCLE_WEIGHT: Final = 2

# Farthest first (farthest.py).

# Cells of depth that a defect needs for this strategy. Raising it leaves more defects to cheapest first.
LEAST_DEPTH: Final = 6
# Regret that is allowed per cell of depth. Raising it mainly prolongs searches that fail.
REGRET_PER_DEPTH: Final = 32
# Defects per transfer in one round. Raising it shortens the rounds, so that depths and partners are
# recomputed more often. That is slower and more accurate.
DEFECTS_PER_TRANSFER_IN_A_ROUND: Final = 20

# Cheapest first (cheapest.py).

# Regret that the first pass allows, and the least that any pass allows. Raising it saves passes, and
# accepts worse transfers early.
LEAST_REGRET: Final = -8
# Cells to a defect's partner at which the allowed regret doubles. Raising it is stricter with long
# transfers, which takes more passes and wastes fewer moves.
DISTANCE_THAT_DOUBLES_REGRET: Final = 10
# A pass that cancels more than this percentage of the defects divides the allowed regret by the divisor.
# Raising the percentage saves passes and wastes more moves. Raising the divisor does the opposite.
GOOD_PASS_PERCENT: Final = 50
REGRET_FALL_DIVISOR: Final = 2
# After a pass that cancels less than this percentage of the defects, the allowed regret rises. Raising
# the percentage saves passes. Lowering it hardly shortens most plans.
POOR_PASS_PERCENT: Final = 30
# The regret then rises by its own value over this divisor. Raising the divisor takes more passes.
REGRET_RISE_DIVISOR: Final = 3
# Regret of the smallest such rise. Raising it saves passes, and wastes more moves.
LEAST_REGRET_RISE: Final = 2
# Per cent of the defects of the last matching. When fewer are left, the matching is recomputed.
# Raising it keeps the partners more accurate, and costs effort.
REMATCH_PERCENT: Final = 90
# Passes without a new low in the number of defects, after which an attempt is stuck. Helpers create
# defects, and might do so for ever. Raising it gives up later.
MOST_STALLED_PASSES: Final = 12
# Defects for which one more such pass is allowed. Raising it gives up sooner.
DEFECTS_PER_EXTRA_STALL: Final = 4
# Cells around a transfer within which defects are tried again at once, in a normal and in a patient
# attempt. Raising them finds more of the transfers that have just become possible, and costs effort.
REVISIT_RADIUS: Final = 1
PATIENT_REVISIT_RADIUS: Final = 3
# Regret that a patient attempt allows within a run of cheap transfers. Raising it, or the radius above,
# gives longer runs that stray further from the matching.
PATIENT_RUN_REGRET: Final = 4

# Helpers (cheapest.py, helpers.py).

# Regret that a pass must allow before helpers are tried, in a normal and in a patient attempt. Raising
# them saves effort and tries helpers later. In a normal attempt, earlier helpers save no moves.
HELPER_REGRET: Final = 48
PATIENT_HELPER_REGRET: Final = 24
# Chains of helpers are tried while helpers have taken at most 1 / divisor of the effort of the pass,
# with the credit added to that effort. Raising the credit tries more chains, and the divisor fewer.
CHAIN_EFFORT_CREDIT: Final = 500_000
CHAIN_EFFORT_DIVISOR: Final = 2
# Regret per cell of the radius within which a chain's helpers are sought. Raising it tries fewer chains.
REGRET_PER_CHAIN_RADIUS: Final = 2
# The searches made for the first side count 1 / divisor against the second side's limit. Raising it
# leaves the second side more searches.
SEARCH_CARRY_OVER_DIVISOR: Final = 2
# Stable neighbours that count as much as a stable square at the defect itself. Raising it accepts more
# helpers that free the defect's own square at the expense of its neighbours.
OWN_SQUARE_WEIGHT: Final = 4

# Raising a number in this group frees more defects cheaply, and wastes effort on the other defects.

# Nodes. A defect counts as hemmed in if the search for its transfer fails in fewer nodes.
HEMMED_IN_NODES: Final = 100
# Cells from a hemmed-in defect to its helper. Also the distance to the partner up to which chains apply.
HELPER_RADIUS: Final = 3
# Moves that a single helper may make, per cell of the radius within which it is sought.
HELPER_MOVES_PER_RADIUS: Final = 2
# Searches for a transfer in one try to free a defect.
MOST_HELPER_SEARCHES: Final = 24
# Helpers in a chain, moves of each such helper, and cells from the defect to each such helper.
MOST_CHAIN_HELPERS: Final = 3
MOST_CHAIN_HELPER_MOVES: Final = 2
MOST_CHAIN_RADIUS: Final = 32
# Defects for which a helper is sought when no transfer is possible at any regret.
UNBLOCK_DEFECTS: Final = 4
# The radius of that search: its first value in cells, the factor by which it grows, and its limit in
# cells per square. Raising the first two reaches distant helpers in fewer, more expensive rounds.
UNBLOCK_FIRST_RADIUS: Final = 2
UNBLOCK_RADIUS_FACTOR: Final = 4
UNBLOCK_RADIUS_PER_SQUARE: Final = 4

# The effort for polishing (efforts.py, planner.py). Raising a number in this group gives shorter plans
# and takes longer, unless the comment says otherwise.

# Effort per surplus square, which is a square of the source that is not in the target.
POLISH_EFFORT_PER_SURPLUS_SQUARE: Final = 80_000
# Effort per surplus square squared, if that is more. A large plan needs more effort to find its trips.
POLISH_EFFORT_PER_SURPLUS_SQUARED: Final = 50
# Effort per square, counting at most so many squares. It applies if few squares of a shape must move.
LEAST_POLISH_EFFORT_PER_SQUARE: Final = 20_000
MOST_SQUARES_FOR_LEAST_POLISH: Final = 500
# Extra effort per move of the plan.
POLISH_EFFORT_PER_MOVE: Final = 700
# Effort, at most, which is some seconds. It rises to the effort of the last attempt, if that is more.
MOST_POLISH_EFFORT: Final = 300_000_000
# Effort, at most, for a plan that the caller gave, and for a plan that Gather&Compact had to finish.
# Such plans improve slowly.
MOST_POLISH_EFFORT_FOR_GIVEN_PLAN: Final = 180_000_000
MOST_POLISH_EFFORT_AFTER_FALLBACK: Final = 20_000_000
# Fraction of the effort for polishing that a patient attempt may use first. Raising it lets more such
# attempts finish, and leaves less for polishing.
PATIENT_SHARE: Final = 0.2
# Multiples of the last attempt's effort that this share must cover. Raising it skips more such attempts.
PATIENT_MARGIN: Final = 2
# Rounds into which the effort is divided. Raising it makes each round shorter.
PLANNED_POLISH_ROUNDS: Final = 4
# Rounds, at most. Extra rounds follow the planned rounds while they save enough moves.
MOST_POLISH_ROUNDS: Final = 12
# Fraction of the moves that a round must save for an extra round to follow. Raising it stops sooner.
GAIN_FOR_EXTRA_ROUND: Final = 0.02
# Fraction of the moves that a long round must save for a planned round to follow. Raising it stops
# sooner.
GAIN_AFTER_LONG_ROUND: Final = 0.006
# Effort from which a round counts as long.
LONG_ROUND_EFFORT: Final = 50_000_000
# Ratio of moves to the lower bound at which no further round follows. Raising it stops sooner.
GOOD_ENOUGH_RATIO: Final = 1.005

# Choosing between postponing and replanning (polishing/polisher.py, polishing/scene.py).

# Effort of one turn of postponing, per trip and at least. Raising them spends a smaller part on
# replaying the plan, and delays the next choice.
SWEEP_EFFORT_PER_TRIP: Final = 700
LEAST_SWEEP_EFFORT: Final = 300_000
# Effort per trip after which earlier gains count half, and the fewest trips that this assumes. Raising
# them makes the choice steadier, and slower to adapt.
GAIN_MEMORY_PER_TRIP: Final = 30_000
LEAST_TRIPS_FOR_GAIN_MEMORY: Final = 500
# The scenes are rebuilt when their face labels have grown by this factor, plus a number of spare labels.
# Raising them rebuilds less often, and makes copies of a scene slower.
LABEL_GROWTH_FACTOR: Final = 2
SPARE_LABELS: Final = 10_000
# Effort that undoing one trip is expected to take. Raising it restores a scene from a copy more often.
EFFORT_TO_UNDO_A_TRIP: Final = 20

# Postponing (polishing/postponing.py). Raising one of the first four numbers makes each try look at more
# plans, and leaves effort for fewer tries.

# Trips by which a trip is postponed, at most.
MOST_TRIPS_TO_POSTPONE_BY: Final = 256
# Cells between two starts, or two ends, that are swapped although the old trip is still possible.
SWAP_RADIUS: Final = 12
# Moves by which a try may be longer than the old plan, and still continue.
MOST_MOVES_BEHIND: Final = 2
# Moves by which a new route may be longer than the old route.
MOST_DETOUR: Final = 1
# One try in so many postpones only the last part of a trip. Raising it splits the plan into fewer trips.
SPLIT_ONE_IN: Final = 10
# One unchanged trip in so many is followed by a try to make the postponed trip. Raising it saves effort,
# and misses more savings.
SETTLE_ONE_IN: Final = 4
# A sweep starts with a random advance of up to 1 / divisor of its effort, so that sweeps choose
# different trips. Raising the divisor makes sweeps more alike, and keeps them closer to their effort.
SWEEP_ADVANCE_DIVISOR: Final = 16

# Replanning (polishing/replanning.py, polishing/blocks.py).

# A block aims at 1 / divisor of the trips. Raising the divisor gives smaller blocks, and more passes.
BLOCK_DIVISOR: Final = 5
# Trips at which a block aims, at least and at most. Raising them gives larger blocks, and an interruption
# loses the work on a block. The minimum must be less than SMALL_BLOCK_TRIPS.
LEAST_BLOCK_TRIPS: Final = 40
MOST_BLOCK_TRIPS: Final = 5_000
# Trips up to which a block is small. Postponing and replanning work on small blocks. Raising it gives
# them more freedom, and makes each try more expensive.
SMALL_BLOCK_TRIPS: Final = 60
# Effort per trip of a block. Raising it spends a smaller part on forming blocks, but finds little more.
BLOCK_EFFORT_PER_TRIP: Final = 3_000
# Trips that are chosen to be planned again together, at least and at most. Raising them allows larger
# savings, but the new plan is less often as short as the old plan.
FEWEST_REPLANNED_TRIPS: Final = 3
MOST_REPLANNED_TRIPS: Final = 16
# Factor by which dependent trips may enlarge that choice. Raising it has the same effect.
REPLANNED_GROWTH_FACTOR: Final = 3
# Effort per move of the old trips. Raising it gives up later on planning them again.
REPLAN_EFFORT_PER_MOVE: Final = 3_000
# Tries to form a legal block, and the illegal trips in one try above which no further try follows.
# Raising them forms more blocks. Each try is a pass over all trips.
BLOCK_TRIES: Final = 6
MOST_BLOCK_FAILURES: Final = 20
# Cells by which each try widens the area around an illegal trip that keeps its old order. Raising it
# takes fewer tries, and leaves fewer trips in the block.
FAILURE_RADIUS_PER_TRY: Final = 4
