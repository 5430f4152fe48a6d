"""Stage four, proof: the statements' own sums choose between readings, and give each file its verdict."""
