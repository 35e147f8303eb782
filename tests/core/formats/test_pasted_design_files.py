import pytest

import polelab

PLAIN = 'format = 1\ntitle = "1\u00a0kΩ"\nsample_rate = 20000\n[design]\nkind = "circuit"\n'
PLAIN += 'circuit = "rc-lowpass"\nr = "1 kΩ"\nc = "0.1 µF"\n'


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace(" = ", "\u00a0=\u00a0"),
        f"\n```toml\n{PLAIN}```\n",
        PLAIN.replace("format = 1", 'format = "1"'),
        PLAIN.replace('"circuit"', '"ｃｉｒｃｕｉｔ"'),
    ],
)
def test_what_pasting_does_to_a_file_changes_nothing(text):
    assert polelab.loads(text) == polelab.loads(PLAIN)


def test_a_stray_byte_in_a_comment_leaves_the_units_readable(tmp_path):
    path = tmp_path / "design.toml"
    path.write_bytes(b"# caf\xe9\n" + PLAIN.encode())
    assert polelab.load(path) == polelab.loads(PLAIN)


def test_a_typed_biquad_keeps_its_digits_as_a_section():
    design = polelab.coefficients(b=[0.25, 0.1, 0.25], a=[1, -0.3, 0.25], sample_rate=1)
    assert design.filter.sos.tolist() == [[0.25, 0.1, 0.25, 1, -0.3, 0.25]]


def test_units_saved_on_a_greek_computer_are_read(tmp_path):
    path = tmp_path / "design.toml"
    path.write_bytes(PLAIN.replace("\u00a0", " ").replace("µ", "μ").encode("cp1253"))
    assert polelab.load(path).spec == polelab.loads(PLAIN).spec
