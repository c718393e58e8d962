"""The exit codes other than 0; docs/commands.md says what they mean."""

NO = 1
BAD_INPUT = 2
GAVE_UP = 3
FAULT = 70
INTERRUPTED = 130
PIPE_CLOSED = 141
