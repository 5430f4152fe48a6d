"""Stage three, layout to values: the numbers in those cells, and the periods that they cover."""
