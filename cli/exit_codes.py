"""The exit codes other than 0; docs/commands.md says what they mean."""

NO, BAD_INPUT, GAVE_UP, FAULT, INTERRUPTED, PIPE_CLOSED = 1, 2, 3, 70, 130, 141
