"""Families of instances, batch runs, and the paper's experiments."""
