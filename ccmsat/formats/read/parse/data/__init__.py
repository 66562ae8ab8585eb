"""Parsers of data files."""
