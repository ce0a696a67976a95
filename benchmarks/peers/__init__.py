"""The same day and objective, put to other open solvers. Neither model has breaks."""
