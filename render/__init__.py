"""Draw documents as stills, GIFs and an HTML player. docs/pictures.md describes the results.

A call of `slidesq.draw` becomes the bytes of a file in these stages:

1. `options` checks the arguments. `draw` then reads the document into a `scene.playback.Playback`, which
   runs the checker and can return the squares at any time.
2. `outputs.rendered` takes the options and the playback, and runs the remaining stages.
3. `scene.views` chooses the panels, each of which shows one state. `scene.colouring` colours their
   cells, and `scene.highlights` adds gadget labels, rings and close-ups.
4. `scene.layout` arranges the panels as a `figure.Figure`, which lists rectangles, lines, rings and text
   in pixels. For a GIF, `scene.animation` makes one figure per frame.
5. A module of `backends` (`svg`, `raster`, `pdf`, `tikz` or `ipe`) encodes the figure. The caller gets
   the bytes in a `rendering.Rendering`.

The player uses no panels and no figure. `backends.player` embeds the coloured playback in a page, and
the scripts in web/ draw it in the browser.
"""
