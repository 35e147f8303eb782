from pathlib import Path

import numpy as np
import pytest
import soundfile
from scipy import signal

from polelab_app.cli import main

DESIGN = """
sample_rate = 8000
[design]
kind = "classic"
family = "butterworth"
band = "lowpass"
order = 5
cutoff = 40
"""
NOISE = np.random.default_rng(0).uniform(-0.3, 0.3, 2000)


@pytest.fixture(autouse=True)
def beside_a_design(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("low.toml").write_text(DESIGN)


def test_a_sound_file_is_filtered_in_silence(capfd):
    soundfile.write("in.wav", NOISE, 8000, "DOUBLE")
    assert main(["apply", "low.toml", "in.wav", "out.wav"]) == 0
    expected = signal.sosfilt(signal.butter(5, 40, fs=8000, output="sos"), NOISE)
    np.testing.assert_allclose(soundfile.read("out.wav")[0], expected, atol=1e-11)
    assert capfd.readouterr() == ("", "")


def test_a_table_is_filtered_at_the_rate_that_is_set_with_a_note(capfd):
    times = np.arange(len(NOISE)) / 360
    np.savetxt("in.csv", np.c_[times, NOISE], delimiter=",", header="time,ECG", comments="")
    assert main(["apply", "low.toml", "in.csv", "out.csv", "--set", "sample_rate=360"]) == 0
    expected = signal.sosfilt(signal.butter(5, 40, fs=360, output="sos"), NOISE)
    np.testing.assert_allclose(
        np.loadtxt("out.csv", delimiter=",", skiprows=1).T, [times, expected], atol=1e-12
    )
    output, messages = capfd.readouterr()
    assert not output and messages.startswith("Filtered column 2 (“ECG”): 2,000 rows")


def test_bad_input_gives_status_2_and_no_file(capfd):
    Path("in.txt").write_text("1\n2\nthree\n")
    assert main(["apply", "low.toml", "in.txt", "out.txt"]) == 2
    assert "line 3" in capfd.readouterr().err and not Path("out.txt").exists()
