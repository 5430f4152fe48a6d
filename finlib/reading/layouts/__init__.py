"""Stage two, cells to layout: which cell of a sheet belongs to which firm, period and heading."""
