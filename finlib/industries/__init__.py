"""Real industries as statistics, and the place of any firm among them."""
