"""`slidesq edit`: a page in the browser, and the server that answers it.

The page in web/ holds the work and draws it, with the player's scripts. It knows no rule of the model.
`serving` starts the `server`, which guards the door and hands each request to the `router`. That has
the `answers`, which come from the public functions, the `jobs`, and the one `file`. `wire` is the form
in which a document travels.
"""
