"""Between single moves and parallel steps: `serialising` goes one way, and `scheduling` the other.

docs/steps.md has the arguments.
"""
