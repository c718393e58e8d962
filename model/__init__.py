"""Immutable values, errors and limits: what every other layer speaks in."""
