"""The last guard before the ears."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from polelab.arrays import Floats

_LOOK_AHEAD_SECONDS = 0.002
_RELEASE_SECONDS = 0.15
_NEGLIGIBLE_DB = 1e-4


class Limiter:
    """Turns the gain down smoothly just before a peak arrives, so that nothing has to be clipped."""

    def __init__(self, rate: float, channels: int) -> None:
        self.delay = round(_LOOK_AHEAD_SECONDS * rate)
        self.cut_db = 0.0
        self._release = _RELEASE_SECONDS * rate
        attack = np.hanning(self.delay + 3)[1:-1]
        self._attack = attack / attack.sum()
        self._waiting: Floats = np.zeros((channels, self.delay))
        self._cuts: Floats = np.zeros(2 * self.delay)

    def run(self, block: Floats, ceiling: float) -> Floats:
        """The signal `delay` samples late, and nowhere above the ceiling that it arrived under."""
        count = block.shape[1]
        queue = np.concatenate([self._waiting, block], axis=1)
        delayed, self._waiting = queue[:, :count], queue[:, count:]
        sizes = abs(block)
        if self.cut_db < _NEGLIGIBLE_DB and sizes.max() <= ceiling:
            self.cut_db = 0.0
            return delayed

        needed = 20 * np.log10(np.maximum(sizes.max(axis=0), ceiling) / ceiling)
        # cut[n] = max(needed[n], decay * cut[n - 1]), without a loop.
        decay = np.exp(-np.arange(1, count + 1) / self._release)
        released = decay * np.maximum.accumulate(np.maximum(needed / decay, self._cuts[-1]))
        cuts = np.concatenate([self._cuts, released])
        self._cuts = cuts[count:]
        self.cut_db = float(cuts.max())
        # Every gain that is averaged for a sample has already seen that sample, so none is too high.
        deepest = sliding_window_view(cuts, self.delay + 1).max(axis=1)
        limited: Floats = delayed * np.convolve(10 ** (-deepest / 20), self._attack, "valid")
        return limited
