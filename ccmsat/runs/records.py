"""The files of a run folder. Each is a line of JSON, a payload, and a last line with the SHA-256 of both."""

import hashlib
import json
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.size import Size
from ccmsat.disk.atomic import replacing
from ccmsat.errors import RunError
from ccmsat.runs.totals import Part, Totals

VERSION = 1
_SEAL_LENGTH = 66


def _seal(body: bytes) -> bytes:
    return f"\n{hashlib.sha256(body).hexdigest()}\n".encode()


def write_record(path: Path, header: dict[str, Any], payload: bytes = b"") -> None:
    """Write a record in one atomic step."""
    body = json.dumps({"version": VERSION, **header}).encode() + b"\n" + payload
    with replacing(path) as file:
        file.writelines([body, _seal(body)])


def read_record(path: Path) -> tuple[dict[str, Any], bytes] | None:
    """The header and payload, or None if the file is missing or damaged."""
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        return None
    body = data[:-_SEAL_LENGTH]
    if data[-_SEAL_LENGTH:] != _seal(body):
        return None
    line, _, payload = body.partition(b"\n")
    header = json.loads(line)
    if (version := header.pop("version")) != VERSION:
        raise RunError(f"{path} has format version {version}; this release reads version {VERSION}")
    return header, payload


def pack(size: Size, parts: Iterable[Part]) -> tuple[dict[str, Any], bytes]:
    """A whole unit's counts, and its classes compressed: 64-bit fixing counts, then a byte an exponent."""
    totals, batches = Totals(size), []
    for part in parts:
        totals.add(part)
        if part.batch:
            batches.append(part.batch)
    arrays = [b.fixing.astype("<i8") for b in batches] + [b.exponents.astype(np.uint8) for b in batches]
    payload = zlib.compress(b"".join(array.tobytes() for array in arrays), 1) if batches else b""
    return {"classes": totals.classes, "matrices": totals.matrices, "tallies": totals.tallies}, payload


def unpack(size: Size, header: dict[str, Any], payload: bytes) -> Part:
    """The inverse of `pack`. An empty payload gives the counts alone."""
    batch, count = None, header["classes"]
    if payload:
        data = zlib.decompress(payload)
        exponents = np.frombuffer(data, np.uint8, offset=8 * count).reshape(count, size.n, size.k)
        batch = Batch(size, exponents, np.frombuffer(data, "<i8", count))
    return Part(count, header["matrices"], header["tallies"], batch, is_replayed=True)
