"""One firm over a few years, analysed as the courses teach it."""
