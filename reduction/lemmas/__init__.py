"""The premises of the argument in docs/reduction.md, checked on the cells of one instance.

`recognition` finds the gadgets, and names the parts that the argument speaks of. All other checks
look at the cells themselves, and are exhaustive over a model that allows at least what the instance
allows. Nothing here knows how `reduce` lays a formula out.
"""
