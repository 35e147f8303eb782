import io
import json

import pytest

import polelab
from polelab_app.cli import main

DESIGN = polelab.classic("chebyshev", "lowpass", order=3, cutoff=300, ripple=0.1, sample_rate=2000)


@pytest.fixture
def path(tmp_path):
    polelab.save(DESIGN, tmp_path / "passe-bas é.toml")
    return str(tmp_path / "passe-bas é.toml")


def test_json_is_the_python_report(path, capsys):
    assert main(["report", path, "--json", "--at", "300", "--at", "fs/2"]) == 0
    assert json.loads(capsys.readouterr().out) == polelab.report(DESIGN, at=[300, 1000])


def test_text_names_the_design_and_keeps_every_digit(path, capsys):
    assert main(["report", path, "--at", "300"]) == 0
    out, err = capsys.readouterr()
    assert out.startswith("Chebyshev low-pass, order 3\nOrder 3 at 2 kHz, stable\n")
    assert "300 Hz: magnitude 0.9," in out
    assert repr(DESIGN.filter.a.tolist()[1]) in out
    assert not err


@pytest.mark.parametrize(
    ("settings", "changes"),
    [
        (["ORDER=5", "sample_rate=4k"], {"order": 5, "sample_rate": 4000}),
        (["ripple_db=2"], {"ripple_db": 2}),
        (["band=bandpass", "cutoff=[100,200]"], {"band": "bandpass", "cutoff": [100, 200]}),
        (["band=band-stop", "cutoff=0.1k, pi/5"], {"band": "bandstop", "cutoff": [100, 200]}),
        (["family=butterworth", "ripple="], {"family": "butterworth", "ripple": None}),
        (["method=impulse", "half_sample=true"], {"method": "impulse", "half_sample": True}),
    ],
)
def test_set_overrides_keys(path, capsys, settings, changes):
    assert main(["report", path, "--json", *(f"--set={setting}" for setting in settings)]) == 0
    assert json.loads(capsys.readouterr().out) == polelab.report(DESIGN.changed(**changes))


def test_standard_input_is_read(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(polelab.dumps(DESIGN).encode("utf-16"))))
    assert main(["report", "-", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == polelab.report(DESIGN)


def test_a_preset_is_found_by_name(capsys):
    assert main(["report", "LCR", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["order"] == 2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--set", "order=41"], "1 to 40"),
        (["--set", "oder=4"], "Did you mean order?"),
        (["--set", "order"], "KEY=VALUE"),
        (["--at", "loud"], "at: "),
        (["--at", "1e308 fs"], "at: "),
    ],
)
def test_bad_input_is_one_line_and_status_2(path, capsys, words, message):
    assert main(["report", path, *words]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


@pytest.mark.parametrize("name", ["absent.toml", "no-such-preset", "."])
def test_a_design_that_is_not_there_is_status_2(name, capsys):
    assert main(["report", name]) == 2
    assert capsys.readouterr().err.startswith("polelab: file: ")
