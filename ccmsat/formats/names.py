"""The names and versions of the formats. Nothing heavy is imported here, so that `--help` can list them quickly."""

from ccmsat.errors import InputError

SUFFIXES = {
    "text": (".txt",),
    "jsonl": (".jsonl", ".json", ".ndjson"),
    "csv": (".csv",),
    "matlab": (".m",),
    "mat": (".mat",),
    "npy": (".npy",),
    "latex": (".tex",),
    "mathematica": (".wl",),
    "npz": (".npz",),
    "c": (".h", ".hpp", ".c"),
    "bits": (".bits",),
    "hex": (".hex",),
    "mem": (".mem",),
    "coe": (".coe",),
    "wav": (".wav",),
    "sigmf": (".sigmf", ".sigmf-meta", ".sigmf-data"),
}
FORMATS = tuple(SUFFIXES)
MEMORIES = ("hex", "mem", "coe")
WAVEFORMS = ("wav", "sigmf")
BINARY = ("mat", "npy", "npz", *WAVEFORMS)
RESPONSES = ("csv", "wav", "npy", "png", "svg", "pdf")
"""The formats of an impulse response."""
POLARITIES = ("0=+1", "1=+1")
JSONL_VERSION = MAT_VERSION = 1
MAX_ARCHIVE_BYTES = 1 << 30
"""Of the values in a .mat or .npz file, which is read whole."""
MAX_SAMPLES = 1 << 26
"""Of a waveform."""
HEADER_TITLE = "/* Complementary codes from ccmsat, one a row. */"
_FOREIGN = (
    ".xlsx .xlsm .xls .ods .doc .docx .odt .tsv .xml .html .yaml .yml .toml .py .ipynb .nb .cpp "
    ".h5 .hdf5 .pkl .pickle .parquet .feather .sqlite .db .zip .tar .tgz .7z .bz2 .xz .zst "
    ".png .svg .pdf .eps .jpg .jpeg .gif .bmp .tif .tiff .flac .mp3 .ogg .aif .aiff .raw .pcm .bin .iq .cf32 "
    ".v .vh .sv .svh .vhd .vhdl .mif "
    ".cc .cxx .hh .hxx .ino .cu .cs .java .js .ts .go .rs .jl .f90 .lean .asm .mlx"
)
"""Endings that promise a kind of file which no format here gives."""


def format_named_by(file_name: str) -> str | None:
    """The format that a file's ending promises, .gz aside. None for an ending such as .out, which promises nothing."""
    name = file_name.lower().removesuffix(".gz")
    if known := next((form for form, ends in SUFFIXES.items() if name.endswith(ends)), None):
        return known
    return next((end for end in _FOREIGN.split() if name.endswith(end)), None)


def stem_of(file_name: str) -> str:
    """A file's name without .gz and without its last ending.

    >>> stem_of("golay.a.h"), stem_of("set.SIGMF.gz")
    ('golay.a', 'set')
    """
    name = file_name[: -len(".gz")] if file_name.lower().endswith(".gz") else file_name
    return name.rpartition(".")[0] if "." in name else name


def format_for(file_name: str) -> str:
    """The format for matrices that a file's ending suggests, or text."""
    if (name := format_named_by(file_name) or "text") not in FORMATS:
        endings = ", ".join(ends[0] for ends in SUFFIXES.values())
        raise InputError(f"{file_name}: ccmsat writes no {name} files; use one of {endings}, or state the format")
    return name
