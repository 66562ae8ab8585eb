"""Stage 1. `detect` picks a parser: one of `data` for data files, or one of `programs` for program text."""
