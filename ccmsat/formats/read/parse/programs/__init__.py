"""Parsers of program text. Comments go first; then come tokens, literals, statements and variables."""
