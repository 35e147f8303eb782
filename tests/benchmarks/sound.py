"""Measures live sound through a real sound server: python tests/benchmarks/sound.py [SECONDS]

The measuring functions do not care what is playing. They take `change(position)`, which moves the filter to
a position from 0 to 1, and `wait(seconds)`, so that a window can supply pointer moves and its event loop.
"""

import multiprocessing
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import psutil
from scipy import signal

sys.path.insert(0, str(Path(__file__).parents[1]))

from polelab.realise.quantise import realise
from polelab.realise.word_length import WordLength
from polelab.system.factor import from_sections
from polelab_app.audio.player import Player
from polelab_app.audio.settings import Settings
from polelab_app.audio.status import State
from support.listening import CLICK, count_events, roughness
from support.sound_server import RATE, sound_server, wait_for

FRAME_SECONDS = 1 / 60


def drag(change, seconds, wait=time.sleep):
    """Swing to and fro, once in two seconds, with a change on every frame."""
    start = time.monotonic()
    while (elapsed := time.monotonic() - start) < seconds:
        change(0.5 - 0.5 * np.cos(np.pi * elapsed))
        wait(FRAME_SECONDS - (time.monotonic() - start) % FRAME_SECONDS)


def clicks_and_dropouts(server, change, seconds, hz=440, wait=time.sleep):
    """Count both while a sine is playing and the filter never rests. A dropout clicks too."""
    with server.record() as recorder:
        drag(change, seconds + 0.5, wait)
    samples = recorder.samples()[RATE // 2 :]
    if not samples.any():
        raise RuntimeError("Nothing was playing.")
    silent = np.convolve(samples == 0, np.ones(16), "valid") == 16
    return count_events(roughness(samples, hz) > CLICK), count_events(silent)


def spectrum_error_db(server, sections, sample_rate, seconds, wait=time.sleep):
    """The worst gap between filtered white noise, as recorded, and the magnitude response.

    It is taken within 40 dB of the peak and up to 0.4 of the lower rate, after matching the overall level.
    The recording's own randomness is part of it: about 0.5 dB in 30 s at 48 kHz, and more at lower rates.
    """
    with server.record() as recorder:
        wait(seconds)
    lower = min(sample_rate, RATE)
    size = round(256 * RATE / lower)
    hz, power = signal.welch(recorder.samples(), RATE, "hann", size, size * 3 // 4, detrend=False)
    band = (hz > 0) & (hz <= 0.4 * lower)
    true_db = 20 * np.log10(abs(signal.sosfreqz(sections, hz[band], fs=sample_rate)[1]))
    gaps = (10 * np.log10(power[band]) - true_db)[true_db > true_db.max() - 40]
    return float(abs(gaps - np.median(gaps)).max())


def latencies_ms(server, change, trials=20, wait=time.sleep):
    """From each call of `change` until the recorded sine is half way to its new level.

    Positions 0 and 1 must give clearly different levels. The recorder's own delay is included.
    """
    moments = []
    with server.record() as recorder:
        change(1)
        wait(0.5)
        for trial, jitter in enumerate(np.random.default_rng(0).uniform(0, 0.02, trials)):
            moments.append(time.monotonic())
            change(trial % 2)
            wait(0.35 + jitter)
    arrivals, samples = recorder.timed_samples()
    envelope = abs(signal.hilbert(samples))
    delays = []
    for moment in moments:
        early, start, settled, end = np.searchsorted(arrivals, moment + np.array([-0.08, 0, 0.22, 0.3]))
        before, after = np.median(envelope[early:start]), np.median(envelope[settled:end])
        if not abs(after - before) > 0.2 * max(before, after):
            raise RuntimeError("The two positions sound too alike to be timed.")
        crossing = start + np.argmax((envelope[start:end] - before) / (after - before) > 0.5)
        delays.append(1000 * (arrivals[crossing] - moment))
    return np.array(delays)


def engine_load(change, seconds, wait=time.sleep):
    """The share of one core that this process's engine takes during a drag."""
    (engine,) = (psutil.Process(child.pid) for child in multiprocessing.active_children())
    used, start = sum(engine.cpu_times()[:2]), time.monotonic()
    drag(change, seconds, wait)
    return (sum(engine.cpu_times()[:2]) - used) / (time.monotonic() - start)


@contextmanager
def playing(source, sample_rate, order, word=None):
    """A Butterworth low-pass with no window. Gives the sections at the start, and a `change` for them."""
    cutoffs = np.geomspace(700, 300, 101) if source == "sine" else np.geomspace(0.15, 0.05, 101) * sample_rate
    designs = [signal.butter(order, hz, fs=sample_rate, output="sos") for hz in cutoffs]
    steps = [
        Settings(
            sos, sample_rate, source=source, fixed=word and realise(from_sections(sos, sample_rate), word)
        )
        for sos in designs
    ]
    player = Player()
    player.play(steps[0])
    try:
        status = wait_for(lambda: (news := player.poll()) and news.state != State.STARTING and news)
        if status.state != State.PLAYING:
            raise RuntimeError(status.message)
        time.sleep(0.5)
        yield designs[0], lambda at: player.update(steps[round(100 * at)])
    finally:
        player.close()
        wait_for(lambda: not multiprocessing.active_children())


def main(seconds=60.0):
    with sound_server() as server:
        for label, word in (("in doubles", None), ("bit-true at 24 bits", WordLength(24))):
            with playing("sine", 20_000, order=8, word=word) as (_, change):
                clicks, dropouts = clicks_and_dropouts(server, change, seconds)
                print(f"{seconds:g} s of dragging on a sine, {label}: {clicks} clicks, {dropouts} dropouts")
        for rate in (2_000, 20_000, 48_000):
            print(f"At {rate // 1000} kHz")
            with playing("sine", rate, order=2) as (_, change):
                delays = latencies_ms(server, change)
                print(f"  change to sound: median {np.median(delays):.0f} ms, worst {delays.max():.0f} ms")
            with playing("noise", rate, order=4) as (sections, _):
                error = spectrum_error_db(server, sections, rate, seconds)
                print(f"  noise against the magnitude response: within {error:.2f} dB")
            with playing("noise", rate, order=16) as (_, change):
                still, dragged = engine_load(lambda _: None, seconds / 6), engine_load(change, seconds / 6)
                print(f"  engine at order 16: {still:.1%} of a core at rest, {dragged:.1%} in a drag")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:2]))
