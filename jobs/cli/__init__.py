"""The command line. Each command imports its job only when it runs, so that `--help` is quick."""
