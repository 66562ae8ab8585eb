"""Stage 2. `layout` settles what a parser left open, `names` picks the codes, and `sets` gathers them."""
