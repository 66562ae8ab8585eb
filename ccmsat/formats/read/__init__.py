"""The one reader. `detect` picks a parser, each parser yields `Grid`s, and `meaning` makes matrices of them."""
