"""`compress` on damaged recordings, on repeats, and on each kind of file."""

import io
import json
import re
import tarfile
import tracemalloc
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
import soundfile
from scipy import signal
from scipy.io import savemat

from ccmsat import InputError, compress, find_ccm, write_matrices
from ccmsat.algebra.correlation import entries
from ccmsat.design.receiver.arrays import interpolated

LEAD = 700


class Scene:
    """A set, its waveform, and a channel of three echoes."""

    def __init__(self, n, k, p, chip, carrier=0):
        self.size, self.chip, self.carrier, self.pulse, self.period = (n, k, p), chip, carrier, n * chip, 2 * n * chip
        self.is_complex = p > 2 and not carrier
        self.echoes = {0: 0.2, 5 * chip: -0.1, self.pulse // 2 // chip * chip: 0.05}

    def __repr__(self):
        return "x".join(map(str, self.size))

    def pulses(self, more_gap=0, more_carrier=0):
        codes = entries(find_ccm(*self.size).matrix).T
        x = np.pad(codes, ((0, 0), (0, self.size[0] + more_gap))).repeat(self.chip, axis=1)
        x = x * np.exp(2j * np.pi * (self.carrier + more_carrier) / 48000 * np.arange(x.shape[1]))
        return x if self.is_complex else x.real

    def heard(self, pulses=None, snr=45, lead=LEAD, more_echoes=None, seed=0):
        sent, rng = np.ravel(self.pulses() if pulses is None else pulses), np.random.default_rng(seed)
        x = np.zeros(lead + len(sent) + 2 * self.period, sent.dtype)
        for delay, gain in (self.echoes | (more_echoes or {})).items():
            x[lead + delay :][: len(sent)] += gain * sent
        noise = rng.normal(size=len(x)) + (1j * rng.normal(size=len(x)) if self.is_complex else 0)
        return x + noise / noise.std() * 0.2 / (1.5 if self.carrier else 1) / 10 ** (snr / 20)

    def run(self, cli, *recordings, options=""):
        """The messages, and the largest error at the echoes as a share of the strongest."""
        write_matrices(find_ccm(*self.size).matrix, "codes.jsonl")
        names = [x if isinstance(x, str) else wav(f"{number}.wav", x) for number, x in enumerate(recordings)]
        style = f"--samples-per-chip {self.chip}" + f" --carrier {self.carrier}" * bool(self.carrier)
        result = cli(f"compress codes.jsonl {' '.join(names)} {style} {options}")
        if result.status:
            return result.error, None
        table = np.loadtxt(io.StringIO(result.out), delimiter=",", skiprows=1)
        values = dict(zip(table[:, 0], table[:, 2], strict=True))
        return result.err, max(abs(values.get(LEAD + delay, 9) - gain) for delay, gain in self.echoes.items()) / 0.2


def wav(name, x):
    samples = np.clip(np.rint(32768 * np.ascontiguousarray(x).view(float)), -32768, 32767).astype(np.int16)
    soundfile.write(name, samples.reshape(len(x), -1), 48000)
    return name


SOUND, CABLE, RADIO = Scene(64, 2, 2, 12, 8000), Scene(32, 2, 2, 4), Scene(88, 2, 4, 2)
TRIPLE, FOUR = Scene(27, 3, 3, 6, 8000), Scene(52, 4, 2, 1)
SCENES = [SOUND, CABLE, RADIO, TRIPLE, FOUR]
each_scene = pytest.mark.parametrize("scene", SCENES, ids=repr)


def is_quiet(said):
    return len(said.splitlines()) == 2


@each_scene
@pytest.mark.parametrize("snr", [0, 10, 30, 200])
def test_a_clean_recording_is_right_and_gets_no_word(cli, scene, snr):
    for seed in range(3):
        said, error = scene.run(cli, scene.heard(snr=snr, seed=seed))
        assert is_quiet(said) and error < 0.02 + 0.25 / 10 ** (snr / 20)
    fit = float(re.search(r"fit ([0-9.]+)%", said)[1])
    assert fit == pytest.approx(100 / (1 + 1.5 / 10 ** (snr / 10)), abs=10 if snr < 20 else 0.2)


def test_rumble_and_hum_are_noise_too(cli):
    x, rng = SOUND.heard(), np.random.default_rng(0)
    rumble = signal.lfilter([0.01], [1, -0.95], rng.normal(size=len(x))) + 0.02 * np.sin(np.arange(len(x)) / 20)
    said, error = SOUND.run(cli, x + rumble)
    assert is_quiet(said) and error < 0.02


def changed(x, start, values):
    x[start : start + len(values)] = values
    return x


def without_the_last(scene):
    pulses = scene.pulses()
    pulses[-1] = 0
    return scene.heard(pulses, snr=200)


def with_a_burst(scene):
    x = scene.heard()
    return x + changed(0 * x, LEAD + scene.period + 9, np.random.default_rng(1).uniform(-0.6, 0.6, scene.pulse // 2))


DAMAGE = {
    "gap": (lambda s: s.heard(s.pulses(more_gap=5)), lambda s: f"--gap {s.size[0] + 5}"),
    "short gap": (lambda s: s.heard(s.pulses(more_gap=-1)), lambda s: f"--gap {s.size[0] - 1}"),
    "joined": (lambda s: np.insert(s.heard(), LEAD + s.period - 1, np.zeros(17)), lambda _: "2 is 17 samples late"),
    "missing": (without_the_last, lambda s: f"code {s.size[1]} is missing"),
    "dropout": (lambda s: changed(s.heard(), LEAD + 9, np.zeros(s.pulse // 3)), lambda _: "dropout in pulse 1"),
    "burst": (with_a_burst, lambda _: "burst of noise in pulse 2"),
    "clipped": (lambda s: 6 * s.heard(), lambda _: "clipping"),
    "clipped lower": (
        lambda s: 0.1 * np.clip(s.heard().view(float), -0.2, 0.2).view(s.pulses().dtype),
        lambda _: "clipping",
    ),
    "late": (
        lambda s: s.heard(more_echoes={s.pulse * 4 // 3: 0.06}),
        lambda s: f"echo at sample {LEAD + s.pulse * 4 // 3:,} lies outside",
    ),
}


@each_scene
@pytest.mark.parametrize("kind", DAMAGE)
def test_damage_is_named(cli, scene, kind):
    damaged, cause = DAMAGE[kind]
    assert re.search(f"warning: .*{re.escape(cause(scene))}", scene.run(cli, damaged(scene))[0])


@pytest.mark.parametrize(("scene", "hertz"), [(SOUND, 20), (SOUND, -500), (TRIPLE, 100)], ids=repr)
def test_another_carrier_is_named(cli, scene, hertz):
    said, _ = scene.run(cli, scene.heard(scene.pulses(more_carrier=hertz)))
    assert float(re.search("try --carrier ([0-9.]+)", said)[1]) == pytest.approx(8000 + hertz, abs=4)


def test_what_a_radio_does_wrong_is_named(cli):
    x = RADIO.heard()
    assert "I and Q are swapped" in RADIO.run(cli, 1j * x.conj())[0]
    assert RADIO.run(cli, 1j * x.conj(), options="--channel 2,1")[1] < 0.01
    said, _ = RADIO.run(cli, x * np.exp(2j * np.pi * 150 / 48000 * np.arange(len(x))))
    assert float(re.search(r"carrier is (\S+) Hz off", said)[1]) == pytest.approx(150, abs=2)


def test_an_echo_far_from_the_pulses_is_named(cli):
    x = np.concatenate([SOUND.heard(), 0.2 * SOUND.heard(seed=1)])
    said, error = SOUND.run(cli, x)
    assert f"echo at sample {len(x) // 2 + LEAD:,} lies outside" in said and error < 0.01


def test_only_the_damaged_channel_is_named(cli):
    soundfile.write("both.wav", np.column_stack([SOUND.heard(), with_a_burst(SOUND)]), 48000)
    assert "does not predict channel 2: there is a burst" in SOUND.run(cli, "both.wav")[0]


@each_scene
@pytest.mark.parametrize("offset", [0.02, -0.5])
def test_an_offset_is_removed(cli, scene, offset):
    said, error = scene.run(cli, scene.heard() + offset)
    assert "removed a DC offset" in said and "warning" not in said and error < 0.01


@pytest.mark.parametrize("ppm", [30, -125, 600])
def test_a_drift_is_corrected(cli, ppm):
    scene = Scene(256, 2, 2, 12, 8000)
    x = scene.heard()
    said, error = scene.run(cli, interpolated(x, LEAD * ppm / 1e6, len(x), 1 / (1 + ppm / 1e6)))
    assert float(re.search(r"drift of (\S+) ppm", said)[1]) == pytest.approx(ppm, rel=0.1)
    assert "warning" not in said and error < 0.02


def test_interpolation_gives_the_values_of_a_slow_wave():
    def wave(times):
        return np.exp(-(((times - 200) / 30) ** 2)) * np.cos(2 * times)

    assert np.allclose(interpolated(wave(np.arange(400.0)), 3.3, 350, 1.01), wave(3.3 + 1.01 * np.arange(350)))


@each_scene
def test_repeats_are_averaged(cli, scene):
    said, error = scene.run(cli, scene.heard(np.tile(scene.pulses(), (25, 1)), snr=0))
    assert "average of 25 repeats" in said and is_quiet(said) and error < 0.06


def test_repeats_may_have_pauses_and_drift_and_one_may_be_spoilt(cli):
    plays = [SOUND.heard(seed=seed)[: -100 * seed - 1] for seed in range(5)]
    x = np.concatenate([*plays[:2], changed(SOUND.heard(), LEAD, np.zeros(300)), *plays[2:]])
    said, error = SOUND.run(cli, interpolated(x, LEAD * 4e-5, len(x), 1 / (1 + 4e-5)))
    assert "average of 5 repeats" in said and "left out 1 play" in said and "warning" not in said and error < 0.02


def test_repeats_through_other_echoes_are_not_averaged(cli):
    x = np.concatenate([SOUND.heard(), 0.9 * SOUND.heard(more_echoes={24: 0.1})])
    said, error = SOUND.run(cli, x)
    assert "the 2 repeats of the set differ" in said and "average" not in said and error < 0.01
    assert is_quiet(SOUND.run(cli, x, options=f"--start {LEAD}")[0])


@each_scene
def test_a_file_for_each_code(cli, scene):
    pulses = scene.pulses()
    said, error = scene.run(cli, *(scene.heard(pulse, seed=k)[: -50 * k - 1] for k, pulse in enumerate(pulses)))
    assert is_quiet(said) and error < 0.02
    late = [scene.heard(pulse, lead=LEAD + 333 * k) for k, pulse in enumerate(pulses)]
    said, error = scene.run(cli, *late)
    assert "file 2 has its pulse +333 samples" in said and "warning" not in said and error < 0.02


def test_files_that_do_not_go_with_the_codes(cli):
    first, second = (SOUND.heard(pulse) for pulse in SOUND.pulses())
    assert "0.wav: this holds code 2, not code 1" in SOUND.run(cli, second, first)[0]
    assert "one for each of the 2 codes, not 3" in SOUND.run(cli, first, second, first)[0]
    assert "other channels than 0.wav" in SOUND.run(cli, first, second + 0j)[0]


def times(x):
    return np.arange(len(x)) / 48000


SAVERS = {
    "vector.npy": np.save,
    "row.npy": lambda name, x: np.save(name, x[None]),
    "rows.npy": lambda name, x: np.save(name, np.array([x.real, x.imag])),
    "columns.npy": lambda name, x: np.save(name, np.array([x.real, x.imag]).T),
    "frames.npy": lambda name, x: np.save(name, np.column_stack([x.real, x.imag]).astype(">f4")),
    "column.csv": lambda name, x: np.savetxt(name, x),
    "row.csv": lambda name, x: Path(name).write_text(",".join(map(str, x)).replace("j", "i") + "\r\n"),
    "scope.csv": lambda name, x: np.savetxt(name, np.c_[times(x), x.real, x.imag], "%.6f", ",", header="Scope\nt,I,Q"),
    "milli.csv": lambda name, x: np.savetxt(name, np.c_[1e3 * times(x), x.real, x.imag], "%g", "\t", header="t (ms)"),
    "german.csv": lambda name, x: Path(name).write_text(
        "I;Q\n" + "".join(f"{v.real:f};{v.imag:f};\n".replace(".", ",") for v in x), "utf-16"
    ),
    "plain.mat": lambda name, x: savemat(name, {"y": x}),
    "workspace.mat": lambda name, x: savemat(name, {"y": x[:, None], "Fs": 48000, "t": times(x), "note": "room"}),
}


@pytest.mark.parametrize("scene", [CABLE, RADIO], ids=repr)
@pytest.mark.parametrize("name", SAVERS)
def test_arrays_and_tables(cli, scene, name):
    SAVERS[name](name, scene.heard())
    said, error = scene.run(cli, name)
    assert "warning" not in said and "resampled" not in said and error < 0.01


def test_a_rate_that_an_array_states_is_used(cli):
    x = signal.resample_poly(SOUND.heard(), 2, 1)
    savemat("fast.mat", {"y": x, "fs": 96000})
    np.savetxt("fast.csv", x, header="Sample rate: 96 kHz")
    np.savetxt("timed.csv", np.c_[times(x) / 2, x], "%.7f")
    for name in ("fast.mat", "fast.csv", "timed.csv"):
        said, error = SOUND.run(cli, name)
        assert "made at 96000 Hz" in said and error < 0.02


def test_arrays_that_are_no_recording(cli):
    savemat("two.mat", {"a": CABLE.heard(), "b": CABLE.heard()})
    np.save("cube.npy", np.zeros((9, 9, 9)))
    np.save("words.npy", ["a", "b"])
    Path("cut.csv").write_text("1,2\n3,4\n5\n")
    causes = {"two.mat": "holds a, b", "cube.npy": "shape", "words.npy": "plain numbers", "cut.csv": "line 3"}
    for name, cause in causes.items():
        assert cause in CABLE.run(cli, name)[0]


def archive(name, takes, captures):
    overall = {"core:datatype": "cf32_le", "core:version": "1.2.0", "core:sample_rate": 48000}
    meta = json.dumps({"global": overall, "captures": captures, "annotations": []}).encode()
    with tarfile.open(name, "w") as file:
        for number, x in enumerate(takes):
            for ending, data in (("meta", meta), ("data", x.astype("<c8").tobytes())):
                member = tarfile.TarInfo(f"r{number}/r{number}.sigmf-{ending}")
                member.size = len(data)
                file.addfile(member, io.BytesIO(data))
    return name


def test_what_a_file_says_of_itself_is_passed_on(cli):
    x = RADIO.heard()
    captures = [{"core:sample_start": at, "core:global_index": index} for at, index in ((0, 7), (99, 106), (900, 947))]
    assert "holds 2 recordings (r0, r1)" in RADIO.run(cli, archive("two.sigmf", [x, x], []))[0]
    assert is_quiet(RADIO.run(cli, archive("whole.sigmf", [x], captures[:2]))[0])
    assert "40 samples were lost before sample 900" in RADIO.run(cli, archive("jump.sigmf", [x], captures))[0]
    soundfile.write("phone.wav", SOUND.heard(), 48000, "GSM610")
    assert "the coding GSM610" in SOUND.run(cli, "phone.wav")[0]


def test_memory_does_not_grow_with_the_recording(cli, monkeypatch):
    monkeypatch.setattr("ccmsat.design.receiver.plays._BLOCK", 1 << 15)
    monkeypatch.setattr("ccmsat.formats.recordings.store._IN_MEMORY", 1 << 15)
    x = np.concatenate([SOUND.heard(), np.random.default_rng(0).normal(0, 1e-3, 4_000_000)])
    SOUND.run(cli, SOUND.heard())
    wav("long.wav", x)
    tracemalloc.start()
    said, error = SOUND.run(cli, "long.wav")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert is_quiet(said) and error < 0.01 and peak < 2 * len(x)


@pytest.mark.parametrize("ending", ["csv", "npy", "wav"])
@pytest.mark.parametrize("scene", [CABLE, SOUND], ids=repr)
def test_a_response_may_replace_a_response_but_never_matrices(cli, scene, ending):
    write_matrices(find_ccm(*scene.size).matrix, "codes.jsonl")
    style = f"--samples-per-chip {scene.chip}" + f" --carrier {scene.carrier}" * bool(scene.carrier)
    line = f"compress codes.jsonl {wav('room.wav', scene.heard())} {style} -o"
    assert [cli(f"{line} response.{ending}").status for _ in range(2)] == [0, 0]
    if ending != "wav":
        cli(f"convert codes.jsonl -o copy.{ending}")
        before = Path(f"copy.{ending}").read_bytes()
        assert "holds matrices" in cli(f"{line} copy.{ending}").error and Path(f"copy.{ending}").read_bytes() == before


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_degenerate_sets_and_recordings_give_a_response_or_a_refusal():
    sets, responses = [[[1]], [[1, 1]], [[1, 0], [1, 0]], [[1, 1], [1, -1]], [[1, 1], [1, 1j], [-1, 1]]], 0
    for rng in map(np.random.default_rng, range(60)):
        codes, gap = np.array(sets[rng.integers(len(sets))], complex), int(rng.choice([0, 1, 20]))
        x = np.pad(np.pad(codes.T, ((0, 0), (0, gap))).ravel(), rng.choice([0, 30], 2))
        x = [x, 0 * x + 1, 1e30 * x, x + rng.normal(size=len(x)), x * (rng.random(len(x)) < 0.6)][rng.integers(5)]
        with suppress(InputError):
            response = compress(codes, np.column_stack([x, 0 * x]) if len(x) > 2 else x, gap=gap)
            assert np.isfinite(response.values).all() and 0 <= response.fit <= 1
            responses += 1
    assert responses > 40
