"""Stage one, bytes to cells: a module for each file format."""
