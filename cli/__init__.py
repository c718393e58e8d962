"""The command line, with one module for each command.

A module declares the command's options, calls its public function, and prints the result.
"""

import gc

gc.set_threshold(50_000)  # imports make many objects and no garbage, and collecting slows the start
