"""The command line: arguments, progress, printing and exit codes. It holds no logic."""

import gc

gc.set_threshold(50_000)  # imports make many objects and no garbage, and collecting slows the start
