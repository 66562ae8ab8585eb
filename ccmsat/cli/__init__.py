"""The command line: a thin layer over the library.

These modules import the library inside their commands, never at the top, so that `--help` stays quick.
"""
