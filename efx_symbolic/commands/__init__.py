"""One module per `efx` command, each with `configure(parser)` and `run(args)`, which returns the exit code."""
