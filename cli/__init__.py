"""The command line: arguments, progress, printing and exit codes. It holds no logic."""
