"""The public functions, one a file. Each checks its arguments and runs the engine."""
