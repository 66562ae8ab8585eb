import io
import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile
from scipy.io import wavfile
from support import needs

ECHOES = {0: 0.4, 37: -0.2, 90: 0.1}
CARRIER = "--samples-per-chip 4 --carrier 12000"


def sent(cli, size="-n 256 -k 2 -p 2", style=""):
    cli(f"find {size} -o codes.txt")
    cli(f"convert codes.txt -o sent.wav {style}")
    return soundfile.read("sent.wav", always_2d=True)[0]


def heard(waveform, delay, noise=0.0, echoes=ECHOES):
    samples = np.random.default_rng(0).normal(0, noise, (len(waveform) + delay + 500, waveform.shape[1]))
    for lag, gain in echoes.items():
        samples[delay + lag :][: len(waveform)] += gain * waveform
    return samples


def response(cli, line):
    """The samples of the response, and its columns."""
    result = cli(f"compress codes.txt {line}")
    assert result.status == 0 and "warning" not in result.err, result
    table = np.loadtxt(io.StringIO(result.out), delimiter=",", skiprows=1, ndmin=2)
    return table[:, 0].astype(int), table[:, 2:]


def assert_echoes(samples, values, delay, error, chip=1, echoes=ECHOES):
    lags = np.array(list(echoes)) + delay
    assert abs(values[lags - samples[0]] - list(echoes.values())).max() < error
    assert abs(values[abs(samples[:, None] - lags).min(axis=1) >= chip]).max() < error


@pytest.mark.parametrize(("delay", "noise", "error"), [(0, 0, 1e-4), (5, 0, 1e-4), (3001, 0, 1e-4), (777, 0.1, 0.02)])
@pytest.mark.parametrize("size", ["-n 256 -k 2 -p 2", "-n 243 -k 3 -p 3"])
def test_a_known_echo_at_baseband(cli, size, delay, noise, error):
    soundfile.write("room.wav", heard(sent(cli, size), delay, noise), 48000, "FLOAT")
    samples, columns = response(cli, "room.wav")
    assert_echoes(samples, columns @ np.array([1, 1j])[: columns.shape[1]], delay, error)


@pytest.mark.parametrize(("size", "chip"), [("-n 256 -k 2 -p 2", 4), ("-n 176 -k 2 -p 4", 16)])
def test_a_known_echo_on_a_carrier(cli, size, chip):
    style = f"--samples-per-chip {chip} --carrier 12000"
    soundfile.write("room.wav", heard(sent(cli, size, style), 1234, 0.1), 48000, "FLOAT")
    samples, columns = response(cli, f"room.wav {style}")
    assert_echoes(samples, columns[:, 0], 1234, 0.02, chip)


def test_a_weaker_first_echo_is_kept_and_start_sets_the_window(cli):
    echoes = {0: 0.2, 100: 0.6}
    soundfile.write("room.wav", heard(sent(cli), 900, 0, echoes), 48000, "FLOAT")
    samples, columns = response(cli, "room.wav")
    assert_echoes(samples, columns[:, 0], 900, 1e-4, echoes=echoes)
    assert response(cli, "room.wav --start 880")[0].tolist() == list(range(880, 880 + 256))


def test_channels_keep_their_delays(cli):
    left = heard(sent(cli), 300)
    soundfile.write("room.wav", np.hstack([left, np.roll(left, 11), 0 * left]), 48000, "PCM_24")
    samples, columns = response(cli, "room.wav")
    assert samples[columns[:, :2].argmax(axis=0)].tolist() == [300, 311] and not columns[:, 2].any()
    assert response(cli, "room.wav --channel 2")[1].shape[1] == 1


@needs("sox")
@pytest.mark.parametrize(
    "form", ["-b 16", "-b 24 -c 3", "-b 32", "-e float -b 32", "-e float -b 64", "-b 24 -r 44100", "-r 96000", "-b 8"]
)
def test_files_that_sox_made(cli, form):
    sent(cli, style=CARRIER)
    effects = ["pad", "0.025", "0.05", "echo", "0.5", "1", "5", "0.25"]
    subprocess.run(["sox", "sent.wav", *form.split(), "room.wav", *effects], check=True, capture_output=True)
    samples, columns = response(cli, f"room.wav {CARRIER}")
    assert_echoes(samples, columns[:, 0], 1200, 0.05, chip=4, echoes={0: 0.5, 240: 0.25})


@pytest.mark.parametrize("ending", ["sigmf", "sigmf-meta", "sigmf-data"])
def test_our_own_sigmf(cli, ending):
    cli("find -n 26 -k 2 -o codes.txt")
    cli(f"convert codes.txt -o sent.{ending} --rate 2e6")
    samples, columns = response(cli, f"sent.{ending} --rate 2e6")
    assert_echoes(samples, columns @ [1, 1j], 0, 1e-5, echoes={0: 1})


def test_sigmf_in_whole_numbers_as_a_radio_saves_it(cli):
    np.rint(heard(sent(cli, "-n 176 -k 2"), 50) * 32767).astype("<i2").tofile("r.sigmf-data")
    overall = {"core:datatype": "ci16_le", "core:version": "1.0.0", "core:sample_rate": 48000}
    Path("r.sigmf-meta").write_text(json.dumps({"global": overall, "captures": [], "annotations": []}))
    samples, columns = response(cli, "r.sigmf-meta")
    assert_echoes(samples, columns @ [1, 1j], 50, 1e-3)
    assert "also an input" in cli("compress codes.txt r.sigmf-meta -o r.sigmf-data --format npy").error


def test_every_output_holds_the_response(cli):
    soundfile.write("room.wav", heard(sent(cli), 40), 48000, "FLOAT")
    values = response(cli, "room.wav")[1][:, 0]
    for ending in ("npy", "wav", "png"):
        assert cli(f"compress codes.txt room.wav -o out.{ending}").status == 0
    assert np.allclose(np.load("out.npy"), values, atol=1e-6) and np.allclose(
        wavfile.read("out.wav")[1], values, atol=1e-6
    )
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        (slice(0), "need 768 (0.016 s)"),
        (slice(700), "need 768 (0.016 s)"),
        (slice(1500), "need 1,768"),
        (slice(1100, None), "starts 100 samples after"),
    ],
)
def test_a_recording_that_lacks_a_pulse_is_refused(cli, part, cause):
    soundfile.write("room.wav", heard(sent(cli), 1000)[part], 48000, "FLOAT")
    assert cause in cli("compress codes.txt room.wav -o out.csv").error and not Path("out.csv").exists()


def test_noise_alone_is_named(cli):
    soundfile.write("room.wav", heard(sent(cli), 9000, 0.1, {}), 48000, "FLOAT")
    assert "no echo stands out" in cli("compress codes.txt room.wav").err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("codes.txt", "no recording"),
        ("gone.wav", "cannot read"),
        ("bad.sigmf-meta", "no whole SigMF"),
        ("silent.wav", "silent"),
        ("nan.wav", "not finite"),
        ("sent.wav --channel 3", "2 channels"),
        ("sent.wav --channel 1", "I and Q"),
        ("sent.wav --rate 48001", "cannot resample"),
        ("sent.wav --carrier 24000", "half the rate"),
        ("sent.wav --gap 999999999", "limit"),
        ("sent.wav --start 99", "too short"),
        ("sent.wav -o out.mat", ".csv, .wav"),
        ("sent.wav -o sent.wav", "also an input"),
    ],
)
def test_refusals(cli, line, cause):
    waveform = sent(cli, "-n 13 -k 2")
    soundfile.write("silent.wav", 0 * waveform, 48000)
    soundfile.write("nan.wav", np.nan * waveform, 48000, "FLOAT")
    Path("bad.sigmf-meta").write_text("{}")
    assert cause in cli(f"compress codes.txt {line}").error
