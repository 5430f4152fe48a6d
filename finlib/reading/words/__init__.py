"""What the words of a file mean: names of items, roles and units, and dates."""
