import json
import subprocess
import sys
import tomllib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import polelab
from polelab.design.fields import Choice, declared
from polelab.design.kinds import KINDS
from polelab.design.switching import starter
from polelab.formats.design_file import from_table

SAMPLES = Path(__file__).parents[1] / "samples" / "format-1"
LCR = 'sample_rate = "20 kHz"\n[design]\nkind = "circuit"\ncircuit = "lcr"\nr = 2\nl = "1 mH"\nc = "1 µF"\n'
NUMBERS = st.floats() | st.integers(-2, 41) | st.builds(lambda power: 10.0**power, st.integers(-320, 308))
VALUES = st.recursive(
    NUMBERS | st.booleans() | st.text(max_size=6) | st.dates() | st.just({"a": 1}),
    lambda inner: st.lists(inner, max_size=6),
    max_leaves=8,
)


def assert_sound(design):
    at = [0, design.sample_rate / 5, design.sample_rate / 2]
    facts = polelab.report(design, at)
    json.dumps(facts, allow_nan=False)
    design.spec.readouts(design.outcome)
    again = polelab.loads(polelab.dumps(design))
    assert again == design
    assert polelab.report(again, at) == facts


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


@pytest.mark.parametrize("kind", KINDS)
def test_files_saved_in_format_1_go_on_opening_whole(kind):
    """The samples are never rewritten: they stand for the files that users already have."""
    path = SAMPLES / f"{kind}.toml"
    design = polelab.load(path)
    saved = tomllib.loads(path.read_text(encoding="utf-8"))
    assert holds(
        tomllib.loads(polelab.dumps(design)), {key: saved[key] for key in saved.keys() - {"format", "view"}}
    )
    assert holds(vars(design.view), saved["view"])
    wanted = json.loads((SAMPLES / "impulses.json").read_text())[kind]
    assert design.filter.impulse(len(wanted)) == pytest.approx(wanted, rel=1e-9)
    assert_sound(design)


@pytest.mark.parametrize("kind", KINDS)
@given(st.data())
def test_any_values_give_a_sound_design_or_a_design_error(kind, data):
    table = tomllib.loads((SAMPLES / f"{kind}.toml").read_text(encoding="utf-8"))
    fields = declared(KINDS[kind])
    for key in data.draw(st.lists(st.sampled_from([*fields]), max_size=2)):
        is_choice = isinstance(fields[key], Choice)
        table["design"][key] = data.draw(
            st.sampled_from([*fields[key].options]) if is_choice else NUMBERS | VALUES
        )
    with suppress(polelab.DesignError):
        assert_sound(from_table({"sample_rate": table["sample_rate"], "design": table["design"]}))


@settings(max_examples=150)
@given(st.sampled_from(["format", "title", "sample_rate", "design", "view", "pins", "edited_from"]), VALUES)
def test_any_value_at_the_top_gives_a_sound_design_or_a_design_error(key, value):
    with suppress(polelab.DesignError):
        assert_sound(from_table(tomllib.loads(LCR) | {key: value}))


@settings(max_examples=200)
@given(
    st.integers(0, len(LCR)),
    st.integers(0, 9),
    st.text("[]{}=\"'.,\n\r#\\0e-é", max_size=4) | st.text(max_size=3),
)
def test_any_damage_gives_a_sound_design_or_a_design_error(start, lost, inserted):
    with suppress(polelab.DesignError):
        assert_sound(polelab.loads(LCR[:start] + inserted + LCR[start + lost :]))


@given(st.text() | st.text("\x1b\x00\x7f\r\n\t\"'\\e\u2028") | st.just("[" + "a." * 60))
def test_any_title_is_saved_as_it_is(title):
    design = replace(starter("roots"), title=title, description=title)
    assert polelab.loads(polelab.dumps(design)) == design


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_files_from_any_editor_open(encoding, tmp_path):
    shouted = LCR.replace("kind", "KIND").replace("design", "Design").replace("lcr", "LCR")
    (tmp_path / "lcr.toml").write_bytes(shouted.replace("\n", "\r\n").encode(encoding))
    assert polelab.load(tmp_path / "lcr.toml") == polelab.loads(LCR)


@pytest.mark.parametrize(
    ("text", "field", "words"),
    [
        ("format = 2\n" + LCR, "format", "2"),
        (LCR + 'prewrap = "none"', "prewrap", "Did you mean prewarp"),
        (LCR.replace("r = 2", "r = 4k7"), "r", "quotes"),
        (LCR + "R = 3", "r", "twice"),
        (LCR.replace("20 kHz", "2 THz"), "sample_rate", "1 THz"),
        (LCR.replace("1 mH", "1 MH"), "l", "m is milli"),
        ("", "sample_rate", "missing"),
    ],
    ids=lambda text: text[-12:],
)
def test_mistakes_are_named(text, field, words):
    with pytest.raises(polelab.DesignError, match=words) as refusal:
        polelab.loads(text)
    assert refusal.value.field == field


PAST_THE_LIMITS = r"""
import resource
import polelab

with open("/proc/self/statm") as sizes:
    cap = int(sizes.read().split()[0]) * resource.getpagesize() + 200 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
head = "sample_rate = 1\n[design]\n"
for text in [
    "#" * 2**21,
    "a." * 400_000 + "a = 1",
    '"a b".' * 150_000 + "a = 1",
    "x = {" + "a." * 400_000 + "a = 1}",
    "x = " + "[" * 400_000,
    "format = " + "9" * 400_000,
    head + "kind = 'classic'\nfamily = 'bessel'\nband = 'lowpass'\ncutoff = 0.1\norder = 1_000_000_000",
    head + "kind = 'roots'\npoles = [" + "[0, 1]," * 20_000 + "]",
    head + "kind = 'coefficients'\nb = '" + "1 " * 400_000 + "'",
    head + "kind = 'analogue'\nnumerator = [1]\ndenominator = [" + "1," * 4000 + "]",
    head + "kind = 'analogue'\nexpression = '1/((s+1)^80)^80'",
    head + "kind = 'roots'\n" + "[[pins]]\n" * 1000,
]:
    try:
        polelab.loads(text)
    except polelab.DesignError as error:
        print(error.field, len(str(error)) < 400)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_input_past_a_limit_is_refused_briefly_under_a_cap_on_memory():
    done = subprocess.run([sys.executable, "-c", PAST_THE_LIMITS], capture_output=True, text=True, check=True)
    fields = [*["file"] * 4, "x", "format", "order", "poles", "b", "denominator", "expression", "pins"]
    assert done.stdout.splitlines() == [f"{field} True" for field in fields]
