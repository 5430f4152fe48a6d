"""What the live panels draw. Python works out every position of a slider; the browser only looks it up.

The shapes of this data are declared for the browser in `finlib/ui/browser/types.js`.
"""
