import io

import pytest

from polelab.formats.design_file import loads
from polelab_app.cli import main

TABLE = "b;a\n0,5;1\n0,25;−0,75\n"


def test_a_file_becomes_a_design_file(tmp_path, capsys):
    path = tmp_path / "mine.csv"
    path.write_text(TABLE, encoding="utf-16")
    assert main(["import", str(path)]) == 0
    printed = capsys.readouterr()
    design = loads(printed.out)
    assert (design.title, list(design.filter.b), list(design.filter.a)) == ("mine", [0.5, 0.25], [1, -0.75])
    assert "assumed" in printed.err


def test_standard_input_with_a_sample_rate(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(TABLE.encode())))
    assert main(["import", "-", "--sample-rate", "8k"]) == 0
    printed = capsys.readouterr()
    assert (loads(printed.out).sample_rate, printed.err) == (8000, "")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("1 0.5 0.25\n1 -0.75 0.375", [], "name the rows b and a"),
        ("b = 1 1j", [], "complex"),
        (TABLE, ["--sample-rate", "0"], "sample_rate"),
    ],
)
def test_bad_input_exits_with_its_cause(tmp_path, capsys, text, options, message):
    path = tmp_path / "mine.txt"
    path.write_text(text, encoding="utf-8")
    assert main(["import", str(path), *options]) == 2
    printed = capsys.readouterr()
    assert not printed.out
    assert message in printed.err
