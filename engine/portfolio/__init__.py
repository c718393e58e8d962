"""The one place that decides which algorithm runs when, and for how long.

Every question is answered in the same stages: find the matching bound, *plan* directly, *search* for
a shorter plan, and *prove* the lower bound. `stages` has each stage once. Two modules use them:

- `short_plan` serves `plan` and `shorten`. It spends its time on planning, and searches only a little.
- `fewest_moves` serves `optimum`. It plans only to get an upper bound, and spends its time on the search.

`covering` reduces a target with squares to spare to an ordinary pair. `tuning` has the numbers.

The engine does not import the checker. The caller passes it in as a `Checker`, and every plan and
bound that leaves this package has been confirmed by it.
"""
