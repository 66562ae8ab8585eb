"""Recordings: sound files, SigMF, NumPy and MATLAB arrays, and tables of text.

Each is copied to a scratch file, a block at a time, so that memory does not grow with its length.
"""

from ccmsat.formats.recordings.kinds import read_recording
from ccmsat.formats.recordings.store import Recording

__all__ = ["Recording", "read_recording"]
