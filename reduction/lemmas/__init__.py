"""The machine-checked steps of the soundness argument, named as in docs/reduction.md.

Each check takes the gadgets that `reduce` builds from, and is exhaustive over a model that allows
at least what the real instance allows. One that fails gives the cheating sequence, if there is one.
"""
