"""One public function for each command.

Each reads its arguments, calls the engine, has the result checked, and returns it. What they share
is in `slidesq.support`.
"""
