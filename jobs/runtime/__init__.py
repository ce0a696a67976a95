"""What every process needs: errors, the log, signals, the clock and the progress bar."""
