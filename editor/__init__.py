"""`slidesq edit`: a page in the browser, and the local server behind it. See docs/editor.md.

The page (web/) holds the user's *work*, which is a document that may be unfinished or invalid. It draws
the work with the player's scripts from render/web/. The page knows no move rules, and so it sends every
question to the server:

1. `serving.edit` assembles the page and starts the server. In the page, web/start.js runs first.
2. web/server.js posts a request. `server` checks its token and its origin.
3. `router` passes the request to `answers` (quick questions), to `jobs` (commands that run on a thread),
   or to `file` (saving). These modules call slidesq's public functions.
4. The answer returns as JSON, and web/state.js shows it.

`wire` defines the form of requests, and the form in which documents are sent to the page.
"""
