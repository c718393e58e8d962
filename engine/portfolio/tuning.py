"""How the portfolio shares out time and memory.

After changing a number, run `make bench ONLY="planners optima fixed"` to see its effect.
"""

# Seconds that each stage gets even under a shorter time limit, so that small pairs are still solved.
GRACE_SECONDS = 0.5

# Planning. The benchmarks "planners" and "fixed" cover these numbers.

# Squares. For so few, the search is faster than polishing or retrying the direct plan.
ALWAYS_SOLVED_SQUARES = 8
# Squares that are not fixed. Up to this many, `plan` tries a small search after the direct planner.
MOST_SQUARES_TO_SEARCH = 32
# Bytes times squares for that search. The time for one state grows with the number of squares.
QUICK_SEARCH_SIZE = 80 << 20
# Seconds that Gather&Compact takes for each move that it is known to need.
SECONDS_PER_COMPACTION_MOVE = 2e-5
# Bytes that the direct planner takes for each move of the matching bound.
PLANNER_BYTES_PER_MOVE = 200

# Searching and proving. The benchmark "optima" covers these numbers.

# Bytes times squares for the search that decides whether fixed squares leave any plan at all.
# It takes some seconds.
EXISTENCE_SEARCH_SIZE = 2 << 30
# Seconds for checking a proof, for each second that the search behind the proof took.
CHECKING_PER_SEARCH_SECOND = 2.0
# Seconds for checking a proof after Ctrl-C.
SECONDS_AFTER_CTRL_C = 2.0
# Without a time limit, A* may look for a proof of another method's answer until this many seconds
# have passed, or until this multiple of the time that the answer took, whichever is later.
LEAST_SECONDS_FOR_A_PROOF = 20.0
PROOF_PER_ANSWER_SECOND = 4

# Bytes that a search or the planner gets even under a lower memory limit.
LEAST_BYTES = 1 << 20
