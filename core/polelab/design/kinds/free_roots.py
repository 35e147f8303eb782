"""Poles and zeros placed by hand."""

from dataclasses import dataclass

from polelab.design.fields import Quantity, declare
from polelab.design.list_fields import RootList
from polelab.design.spec import Outcome, Readout, Spec
from polelab.system.digital import DigitalFilter
from polelab.system.roots import Roots
from polelab.system.survey import peak


@dataclass(frozen=True)
class FreeRoots(Spec):
    kind = "roots"
    label = "Free roots"
    extreme_key = "gain"

    zeros: Roots = declare(
        RootList("Zeros", "Each as [re, im]. A complex one brings its conjugate."), Roots()
    )
    poles: Roots = declare(
        RootList("Poles", "Each as [re, im]. A complex one brings its conjugate."), Roots()
    )
    gain: float = declare(
        Quantity("Gain", "The factor in front: H(z) = gain·∏(z − zero)/∏(z − pole).", "", -1e300, 1e300), 1.0
    )

    def derive(self, sample_rate: float) -> Outcome:
        return Outcome(DigitalFilter(self.zeros, self.poles, self.gain, sample_rate))

    def readouts(self, outcome: Outcome) -> list[Readout]:
        return peak_readouts(outcome.filter)


def peak_readouts(digital: DigitalFilter) -> list[Readout]:
    if not digital.stable or not digital.order:
        return []
    hz, level = peak(digital)
    return [
        Readout("Peak gain", round(level, 3), "dB", "The highest point of the magnitude response."),
        Readout("Peak at", hz, "Hz", "The frequency of the highest point."),
    ]
