"""Polishing, which shortens a legal plan by many small changes that never lengthen it.

- `trips` represents a plan as a list of trips, and `scene` is the configuration between two trips.
- `postponing` changes the order of trips, and swaps their starts or ends.
- `replanning` plans the trips of one neighbourhood again, after `blocks` has made them consecutive.
- `polisher` divides the effort between postponing and replanning.
"""
