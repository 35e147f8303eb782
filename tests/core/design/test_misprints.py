"""Each form that textbooks misprint, beside the right one. The numbers are those of docs/misprints.md."""

import math

import numpy as np
import pytest
from scipy import signal

import polelab

TURNS = np.linspace(0, 0.5, 20_001)


def chebyshev(band, order, cutoff):
    return polelab.classic("chebyshev", band, order=order, cutoff=cutoff, ripple=0.1, sample_rate=1)


def circuit(name, **keys):
    return polelab.circuit(name, r=2, l=1e-3, c=1e-6, sample_rate=20_000, **keys)


def test_the_notch_numerator_is_symmetric():
    notch, resonance = circuit("rcl").filter, 1 / (math.tau * math.sqrt(1e-9))
    printed = signal.freqz([*notch.b[:2], notch.a[2]], notch.a, [resonance], fs=20_000)[1]
    assert abs(notch.response(resonance)) < 1e-12
    assert abs(printed) == pytest.approx(0.5, abs=0.005)


@pytest.mark.parametrize(("mode", "gain"), [("textbook", 12.371), ("full", 15.811)])
def test_textbook_prewarping_changes_the_gain_at_resonance(mode, gain):
    design = circuit("rlc", prewarp=mode)
    assert abs(design.filter.response(design.outcome.edges[0])) == pytest.approx(gain, abs=5e-4)


def test_an_odd_order_has_a_real_pole():
    poles = polelab.classic(
        "butterworth", "lowpass", order=3, cutoff=0.1, sample_rate=1
    ).outcome.prototype.poles
    assert sorted(np.angle(poles.all, deg=True) % 360) == pytest.approx([120, 180, 240])
    assert [180 * (2 * k + 1) / 6 for k in range(2, 4)] == [150, 210]


def test_the_chebyshev_ellipse():
    design = chebyshev("lowpass", 8, 0.15)
    epsilon = design.outcome.constants["ε"]
    right, printed = 1 / epsilon + math.hypot(1, 1 / epsilon), math.sqrt(1 + 1 / epsilon + 1 / epsilon**2)
    assert (right, printed) == pytest.approx((4.3589, 2.7070), abs=5e-5)
    across, up = ((right ** (1 / 8) + sign * right ** (-1 / 8)) / 2 for sign in (-1, 1))
    angles = np.pi * np.arange(1, 8, 2) / 16
    assert design.outcome.prototype.poles.entries == pytest.approx(
        -across * np.sin(angles) + 1j * up * np.cos(angles)
    )


@pytest.mark.parametrize(("family", "peak"), [("butterworth", 1), ("chebyshev", 56.4)])
def test_moving_the_zeros_makes_a_highpass_of_butterworth_alone(family, peak):
    lowpass = chebyshev("lowpass", 8, 0.15).changed(family=family)
    shortcut = abs(signal.freqz_zpk([1] * 8, lowpass.filter.poles.all, 1, TURNS, fs=1)[1])
    assert shortcut.max() / shortcut[-1] == pytest.approx(peak, rel=0.005)
    highpass = lowpass.changed(band="highpass", transform="digital").filter
    assert abs(highpass.response(TURNS)).max() == pytest.approx(1)


@pytest.mark.parametrize(("band", "edges"), [("highpass", [0.15]), ("bandstop", [0.1, 0.2])])
def test_the_signs_of_the_digital_substitutions(band, edges):
    theta, (low, *rest) = 0.2 * math.pi, math.tau * np.array(edges)
    turns = np.array([*edges, 0.013, 0.17, 0.4])
    delay = np.exp(-1j * math.tau * turns)
    if band == "highpass":
        a = -math.cos((theta + low) / 2) / math.cos((theta - low) / 2)
        assert a == pytest.approx(-0.71592, abs=5e-6)
        replaced = -(delay + a) / (1 + a * delay)
    else:
        k = math.tan((rest[0] - low) / 2) * math.tan(theta / 2)
        c1, c2 = (
            2 * math.cos((rest[0] + low) / 2) / math.cos((rest[0] - low) / 2) / (k + 1),
            (1 - k) / (1 + k),
        )
        assert (c1, c2) == pytest.approx((1.11803, 0.80902), abs=5e-6)
        replaced = (delay**2 - c1 * delay + c2) / (c2 * delay**2 - c1 * delay + 1)
    wanted = chebyshev("lowpass", 4, 0.1).filter.response(-np.angle(replaced) / math.tau)
    got = chebyshev(band, 4, edges).changed(transform="digital").filter.response(turns)
    assert got == pytest.approx(wanted)
    assert abs(got[: len(edges)]) == pytest.approx(0.9)


def test_the_first_order_lowpass_has_a_positive_pole():
    digital = polelab.section("lowpass", order=1, cutoff="0.2π", sample_rate=1).filter
    assert digital.poles.entries == pytest.approx([0.50953], abs=5e-6)
    assert digital.b.sum() / (1 + 0.50953) == pytest.approx(0.325, abs=5e-4)


def test_a_repeated_pole_has_no_alternating_sign():
    digital = polelab.analogue("1/(s+1)^2", method="impulse", sample_rate=1).filter
    assert digital.impulse(8) == pytest.approx(np.arange(8) * np.exp(-np.arange(8)))


def test_rotation_is_lopsided_near_the_ends():
    design = polelab.classic(
        "butterworth", "bandstop", order=4, cutoff=[50, 350], transform="rotation", sample_rate=2000
    )
    assert abs(design.filter.response([0, 200, 1000])) == pytest.approx([1, 0, 1.089], abs=5e-4)
    assert design.notes
    assert not design.changed(cutoff=[450, 550]).notes


def test_impulse_invariance_is_not_step_invariance():
    design = polelab.analogue("1/(s+1)", method="impulse", sample_rate=2)
    assert design.filter.step(2) == pytest.approx([0.5, 0.803], abs=5e-4)
    assert design.changed(method="step").filter.step(2) == pytest.approx([0, 0.393], abs=5e-4)
