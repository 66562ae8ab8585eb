"""What engineers take away: headers, bits and waveforms."""

import gzip
import json
import random
import re
import subprocess
import wave

import numpy as np
import pytest
import sigmf
from support import GOLAY, needs, random_matrix

from ccmsat import find_ccm, read_matrices, write_matrices
from ccmsat.formats.write.reports import render


@needs("cc")
@pytest.mark.parametrize("size", [(47, 4, 2), (3, 2, 4), (2, 2, 1000)], ids=str)
def test_the_header_compiles_and_holds_the_set(size, tmp_path):
    matrix = find_ccm(*size).matrix
    write_matrices([matrix, matrix], tmp_path / "7 my-codes.h")
    (tmp_path / "main.c").write_text(
        '#include "7 my-codes.h"\n#include "7 my-codes.h"\n#include <stdio.h>\nint main(void) {\n'
        "for (int c = 0; c < CCM_7_MY_CODES_COUNT; c++) for (int i = 0; i < CCM_7_MY_CODES_LENGTH; i++)\n"
        'printf("%d ", ccm_7_my_codes_2[c][i]);\nreturn 0;\n}\n'
    )
    subprocess.run(["cc", "-std=c99", "-Wall", "-Werror", "-pedantic", "main.c"], cwd=tmp_path, check=True)
    printed = subprocess.run([tmp_path / "a.out"], capture_output=True, text=True).stdout.split()
    assert (
        list(map(int, printed)) == (matrix.exponents if matrix.p > 2 else matrix.to_complex().real).T.ravel().tolist()
    )
    assert [reading.matrix for reading in read_matrices(tmp_path / "7 my-codes.h")] == [matrix, matrix]


@pytest.mark.parametrize("polarity", ["0=+1", "1=+1"])
def test_bits_state_their_polarity_and_read_back(polarity, tmp_path):
    rng, path = random.Random(1), tmp_path / "codes.bits"
    write_matrices(GOLAY, path, polarity=polarity)
    lines = {"0=+1": ["0010", "0001"], "1=+1": ["1101", "1110"]}[polarity]
    assert path.read_text().splitlines() == [f"# {polarity[0]} is +1, codes in rows", *lines]
    for n, k, p in [(1, 1, 2), (1, 3, 2), (2, 1, 2), (2, 6, 2), (5, 1, 4), (9, 4, 4)]:
        for count in (1, 3):
            matrices = [random_matrix(rng, n, k, 2).lift(p) for _ in range(count)]
            write_matrices(matrices, path, polarity=polarity)
            assert [reading.matrix for reading in read_matrices(path)] == matrices


def sidelobes(pulses, per_chip):
    """The summed matched-filter output, more than a chip from its peak, against that peak."""
    total = sum(np.correlate(pulse, pulse, "full") for pulse in pulses)[pulses.shape[1] - 1 :]
    return abs(total[per_chip:]).max() / abs(total[0])


@pytest.mark.parametrize(("size", "channels"), [("-n 47 -k 4 -p 2", 1), ("-n 13 -k 2", 2), ("-n 7 -k 3 -p 3", 2)])
def test_a_wav_file_cancels_its_sidelobes(cli, size, channels):
    n, k = int(size.split()[1]), int(size.split()[3])
    assert cli(f"find {size} -o set.wav --samples-per-chip 4 --rate 96000 --gap 10").status == 0
    with wave.open("set.wav") as sound:
        assert sound.getparams()[:4] == (channels, 2, 96000, k * (n + 10) * 4)
        samples = np.frombuffer(sound.readframes(10**6), "<i2").reshape(k, -1, channels) @ np.array([1, 1j])[:channels]
    assert sidelobes(samples, 4) < 1e-4 < sidelobes(samples[1:], 4) and not samples[:, 4 * n :].any()


def test_a_carrier_of_whole_cycles_a_chip_cancels_too(cli):
    cli("find -n 26 -k 2 -p 2 -o set.wav --samples-per-chip 8 --carrier 12000")
    with wave.open("set.wav") as sound:
        samples = np.frombuffer(sound.readframes(10**6), "<i2").reshape(2, -1).astype(float)
    assert sidelobes(samples, 8) < 1e-4 and np.count_nonzero(samples[0, :8]) == 4


@pytest.mark.parametrize("ending", ["sigmf", "sigmf-meta", "sigmf-data"])
def test_the_sigmf_package_accepts_the_recording(cli, ending):
    assert cli(f"find -n 11 -k 2 -o set.{ending} --samples-per-chip 2 --rate 2.5e6").status == 0
    recording = sigmf.sigmffile.fromfile(f"set.{ending}")
    recording.validate()
    assert recording.get_global_field("core:sample_rate") == 2.5e6
    spans = [(note["core:sample_start"], note["core:sample_count"]) for note in recording.get_annotations()]
    pulses = np.array([recording.read_samples()[start : start + count] for start, count in spans])
    assert np.array_equal(pulses[:, ::2].T, find_ccm(11, 2).matrix.to_complex()) and sidelobes(pulses, 2) < 1e-6


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("find -n 3 -k 2 -o x.bits", "+1 and -1"),
        ("find -n 4 -k 2 -o x.csv --rate 8000", "wav or sigmf"),
        ("find -n 4 -k 2 -o x.wav --rate 0.5", "whole rate"),
        ("find -n 4 -k 2 -o x.wav --carrier 24000", "half the rate"),
        ("find -n 4 -k 2 -o x.wav --gap -1", "at least 0"),
        ("find -n 4 -k 2 -o x.wav --gap 99999999", "limit"),
        ("find -n 4 -k 2 --sets 2 -o x.sigmf-meta", "one set"),
    ],
)
def test_refusals_leave_no_file(cli, tmp_path, line, cause):
    assert cause in cli(line).error and list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["rom.vhd", "rom.v", "ROM.SV", "rom.mif", "codes.rs", "rom.v.gz"])
def test_an_ending_that_promises_another_language_is_refused(cli, name):
    assert "writes no" in cli(f"find -n 4 -k 2 -o {name}").error


def test_headers_with_like_names_do_not_hide_each_other(tmp_path):
    names = [
        "golay.h",
        "golay.a.h",
        "golay.b.h",
        "golay_a.h",
        "golay-a.h",
        "Golay.h",
        "golay.hpp",
        "\u03b1.h",
        "\u03b2.h",
    ]
    for name in names:
        write_matrices(GOLAY, tmp_path / name)
    texts = [(tmp_path / name).read_text() for name in names]
    assert len({re.search(r"#ifndef (\w+)", text)[1] for text in texts}) == len(names)
    assert "CCM_GOLAY_H\n" in texts[0] and "ccm_golay_a[" in texts[1] and "ccm_golay_b[" in texts[2]


@pytest.mark.parametrize(
    ("meta", "data"),
    [("D.SIGMF-META", "D.SIGMF-DATA"), ("c.sigmf-meta.gz", "c.sigmf-data.gz"), ("a.b.SigMF-meta", "a.b.SigMF-data")],
)
def test_any_spelling_of_a_sigmf_part_gives_both_parts(tmp_path, meta, data):
    write_matrices(GOLAY, tmp_path / meta)
    unpacked = gzip.decompress if meta.endswith(".gz") else bytes
    assert json.loads(unpacked((tmp_path / meta).read_bytes()))["global"]["core:datatype"] == "cf32_le"
    assert len(unpacked((tmp_path / data).read_bytes())) == 2 * 8 * 8


@pytest.mark.parametrize("ending", ["mat", "npz"])
def test_no_archive_is_written_that_would_not_be_read(cli, tmp_path, monkeypatch, ending):
    monkeypatch.setattr("ccmsat.formats.write.arrays.MAX_ARCHIVE_BYTES", 1000)
    assert f"1 GB for a .{ending}" in cli(f"enumerate -n 4 -k 4 -o all.{ending}").error and not list(tmp_path.iterdir())


@pytest.mark.parametrize("label", ["a\r=1+1", "\t=1", "a\n@x", "a;=1", 'a;"-1', "\u2028+1"])
def test_no_label_starts_a_formula_in_a_spreadsheet(label):
    row = render([{"case": label}], "csv").removeprefix("case\n").removesuffix("\n")
    assert row.isprintable() and not re.search(r'(?:^|;)[\s"]*[-=+@]', row)


def sound_of(cli, carrier, per_chip):
    """What was said, and the worst sidelobe in dB at a whole number of chips."""
    said = cli(f"find -n 11 -k 2 -o out.wav --carrier {carrier} --samples-per-chip {per_chip}").err
    with wave.open("out.wav") as sound:
        pulses = np.frombuffer(sound.readframes(10**6), "<i2").reshape(2, -1).astype(float)
    lobes = abs(sum(np.correlate(pulse, pulse, "full") for pulse in pulses)[pulses.shape[1] - 1 :])
    return said, 20 * np.log10(lobes[per_chip::per_chip].max() / lobes[0] + 1e-12)


@pytest.mark.parametrize(("carrier", "serving"), [(12000, 4), (1000, 48), (7000, 17), (23000, 48), (440, 110)])
def test_an_aliased_carrier_is_named_with_the_samples_that_would_serve(cli, carrier, serving):
    said, aliased = sound_of(cli, carrier, 1)
    per_chip = int(re.search(r"--samples-per-chip (\d+) would serve", said)[1])
    said, clean = sound_of(cli, carrier, per_chip)
    assert per_chip == serving and "aliased" not in said and clean < -40 and aliased > -30
