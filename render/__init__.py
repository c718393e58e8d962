"""Pictures of documents, as bytes.

A `playback` is a judged document. `views` picks panels from it, `colouring` gives their cells inks, and
`pointing` adds names, rings and close-ups. `layout` makes them a `figure` of boxes, strokes and labels,
which `svg`, `raster`, `pdf`, `tikz` and `ipe` write alike. `animation` makes many figures, and `player`
hands the playback to the scripts in web/. `outputs` chooses among them.
"""
