"""`slidesq batch`: the command itself, the tasks that it can run, and users' own planners."""
