"""The one reader, in three stages.

1. `parse` turns bytes into named grids of numbers, and leaves open what the file does. It never sees the user's hints.
2. `choose` takes the grids that hold codes, and gathers them into sets.
3. `interpret` decides what their numbers mean.

`quick` stands beside these, for long lists as ccmsat writes them.
"""
