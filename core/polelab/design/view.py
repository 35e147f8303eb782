"""How a design is shown: the `[view]` table. None of it changes the filter."""

from dataclasses import dataclass

from polelab.design.fields import Choice, Count, Flag, Frequency, Text, declare
from polelab.system.digital import LENGTH_LIMIT


@dataclass(frozen=True)
class View:
    upper: str = declare(Text("Upper plot", "The name of the plot at the top right."), "magnitude")
    lower: str = declare(Text("Lower plot", "The name of the plot under it."), "impulse")
    panel: str = declare(Text("Panel", "The name of the panel under the plots."), "roots")

    scale: str = declare(
        Choice(
            "Scale",
            "Decibels show the stop band; a linear scale shows the pass band.",
            {"db": "dB", "linear": "Linear"},
        ),
        "db",
    )
    axis: str = declare(
        Choice(
            "Frequency axis",
            "A logarithmic axis gives each octave the same width.",
            {"linear": "Linear", "log": "Logarithmic"},
        ),
        "linear",
    )
    frequencies: str = declare(
        Choice(
            "Frequencies",
            "The unit in which frequencies are shown. Any of them can always be typed.",
            {"hz": "Hertz", "fraction": "Fraction of the sample rate", "radians": "Radians per sample"},
        ),
        "hz",
    )
    fft: bool = declare(
        Flag("FFT of the impulse response", "The magnitude as a program would measure it."), True
    )
    exact: bool = declare(Flag("Exact response", "H(z) on the unit circle, computed from the roots."), False)
    analogue: bool = declare(
        Flag("Analogue original", "The response that the digital filter imitates."), False
    )
    prototype: bool = declare(Flag("Low-pass prototype", "The low-pass that this band was made from."), False)
    aliases: bool = declare(
        Flag("Shifted copies", "Sampling repeats the analogue spectrum at every multiple of the rate."), False
    )
    delay: int = declare(Count("Start at n", "The sample at which the input begins.", 0, 1000), 0)
    length: int = declare(
        Count(
            "Length", "Samples in the response. With 0, it follows the decay.", 0, LENGTH_LIMIT, "Automatic"
        ),
        0,
    )
    normalise: bool = declare(
        Flag("Keep the peak at 1", "Adjust the gain as roots move, so that the peak stays at 0 dB."), False
    )
    cursor: float | None = declare(
        Frequency("Cursor", "A frequency marked on every plot.", ends_included=True, optional=True)
    )
