"""From a cell, however it is spelled, to the value of a column."""
