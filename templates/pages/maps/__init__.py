"""Places things on the maps. Lengths are millimetres of paper, from the top left corner."""
