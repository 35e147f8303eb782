import json

import numpy as np
import pytest
from scipy import signal

from polelab.formats.export.registry import FORMATS
from polelab.realise.fir import KINDS, WINDOWS
from polelab_app.cli import main

DESIGN = """
title = "Low-pass"
sample_rate = "48 kHz"

[design]
kind = "classic"
family = "butterworth"
band = "lowpass"
order = 4
cutoff = 2000
"""


@pytest.fixture
def export(tmp_path, capsys):
    path = tmp_path / "design.toml"
    path.write_text(DESIGN)
    return lambda *flags: (main(["export", str(path), *flags]), *capsys.readouterr())


@pytest.mark.parametrize("name", FORMATS)
def test_a_file_gets_what_would_be_printed(export, name, tmp_path):
    status, printed, messages = export("--to", name)
    assert (status, messages) == (0, "") and "Low-pass" in printed
    assert export("--to", name, "-o", str(tmp_path / "out"))[:2] == (0, "")
    assert (tmp_path / "out").read_text(encoding="utf-8") == printed


def test_taps_are_exported_when_asked_for(export):
    taps = json.loads(export("--to", "json", "--taps", "40", "--fir", "Truncated")[1])["b"]
    impulse = signal.lfilter(*signal.butter(4, 2000, fs=48_000), signal.unit_impulse(40))
    assert taps == pytest.approx(impulse, abs=1e-12)


def test_sampled_taps_copy_the_analogue_filter(export):
    taps = json.loads(export("--to", "json", "--fir", "sampled", "--set", "prewarp=none")[1])["b"]
    magnitude = 1 / np.sqrt(1 + (np.fft.rfftfreq(127, 1 / 48_000) / 2000) ** 8)
    assert abs(np.fft.rfft(taps)) == pytest.approx(magnitude, abs=1e-12)


@pytest.mark.parametrize(
    ("flags", "remedy"),
    [
        (["--to", "cmsis-q15", "--set", "cutoff=40"], "cmsis-q31"),
        (["--to", "c", "--taps", "0"], "4095"),
        (["--to", "c", "--window", "bay"], "hann"),
        (["--to", "fortran"], "matlab"),
    ],
)
def test_a_refusal_gives_a_remedy_and_writes_nothing(export, flags, remedy, tmp_path):
    status, printed, messages = export(*flags, "-o", str(tmp_path / "out"))
    assert (status, printed) == (2, "") and remedy in messages
    assert not (tmp_path / "out").exists()


def test_warnings_go_to_standard_error(export):
    status, printed, messages = export("--to", "cmsis-q15", "--set", "cutoff=200")
    assert status == 0 and "wrong by" in messages and "filter_run" in printed


def test_the_help_names_every_choice(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    with pytest.raises(SystemExit):
        main(["export", "--help"])
    printed = capsys.readouterr().out
    assert all(name in printed for name in [*FORMATS, *KINDS, *WINDOWS])
