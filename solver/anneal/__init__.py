"""The default search: simulated annealing over moves that ruin part of a plan and recreate it."""
