"""Shorten a legal plan by many small changes, none of which makes it longer.

A plan is a list of `trips`, and a `scene` is the configuration between two of them. `postponing`
changes the order of trips and who goes where. `replanning` plans the trips of one neighbourhood
afresh. The `polisher` shares the effort between the two.
"""
