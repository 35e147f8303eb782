"""The tolerance mask of a specification, and whether a filter keeps inside it."""

from dataclasses import dataclass

from polelab.system.digital import DigitalFilter
from polelab.system.survey import extreme

_ROUNDING_DB = 1e-5

Span = tuple[float, float]


@dataclass(frozen=True)
class Mask:
    band: str
    passband: tuple[float, ...]
    stopband: tuple[float, ...]
    ripple_db: float
    attenuation_db: float

    def pass_spans(self, nyquist: float) -> list[Span]:
        return _spans(self.passband, nyquist, from_zero=self.band in ("lowpass", "bandstop"))

    def stop_spans(self, nyquist: float) -> list[Span]:
        return _spans(self.stopband, nyquist, from_zero=self.band in ("highpass", "bandpass"))

    def faults(self, digital: DigitalFilter) -> list[str]:
        """Each way in which the filter misses the mask."""
        nyquist = digital.sample_rate / 2
        low = min(extreme(digital, *span, sign=-1)[1] for span in self.pass_spans(nyquist))
        high = max(extreme(digital, *span)[1] for span in self.pass_spans(nyquist))
        leak = max(extreme(digital, *span)[1] for span in self.stop_spans(nyquist))
        excess = {
            "the pass band is {:.3g} dB too low": -self.ripple_db - low,
            "the pass band is {:.3g} dB too high": high,
            "the stop band is {:.3g} dB too high": leak + self.attenuation_db,
        }
        faults = [text.format(amount) for text, amount in excess.items() if amount > _ROUNDING_DB]
        return faults if digital.stable else ["the filter is unstable", *faults]


def _spans(edges: tuple[float, ...], nyquist: float, from_zero: bool) -> list[Span]:
    points = [0.0, *edges, nyquist][0 if from_zero else 1 :]
    return list(zip(points[::2], points[1::2], strict=False))
