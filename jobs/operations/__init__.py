"""Does all that a person can ask for. Each front end calls only this.

An operation takes the office and plain values. It returns data, in an `Answer` if it may have warnings, or
raises `RefusedError`. It names no command, flag or button.
"""
