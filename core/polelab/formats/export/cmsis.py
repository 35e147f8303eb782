"""Tables for Arm's CMSIS-DSP library, with the few calls that run them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from polelab.errors import DesignError
from polelab.formats.export.c_source import c_comment, c_sample_rate, c_table
from polelab.formats.export.heading import Exported, Subject, heading, notes_on
from polelab.realise.deviation import DEFAULT_TOLERANCE, Deviation, deviation, to_decibels
from polelab.realise.fir import Fir, fine_size
from polelab.realise.quantise import Realisation, binary_point, fewest_bits, is_lost, realise
from polelab.realise.word_length import BITS, CMSIS_F32, CMSIS_Q15, CMSIS_Q31, WordLength
from polelab.system.digital import DigitalFilter

_ADDED_FEEDBACK = (
    "y[n] = b0*x[n] + b1*x[n-1] + b2*x[n-2] + a1*y[n-1] + a2*y[n-2] (a1 and a2 are negated for CMSIS-DSP)"
)

_CASCADE = """
#define FILTER_SECTIONS {count}{define_shift}

/* One row for each section: {layout}. */
static const {type} filter_coefficients[{width} * FILTER_SECTIONS] = {{
{table}
}};

static {type} filter_state[4 * FILTER_SECTIONS];
static arm_biquad_casd_df1_inst_{name} filter_instance;

void filter_reset(void)
{{
    arm_biquad_cascade_df1_init_{name}(
        &filter_instance, FILTER_SECTIONS, filter_coefficients, filter_state{pass_shift});
}}

void filter_run(const {type} *input, {type} *output, uint32_t count)
{{
    arm_biquad_cascade_df1_{name}(&filter_instance, input, output, count);
}}
"""

_FIR = """
#define FILTER_TAPS {count}
#define FILTER_BLOCK 64{define_shift}

/* The last tap comes first, as CMSIS-DSP wants. */
static const {type} filter_coefficients[FILTER_TAPS] = {{
{table}
}};

static {type} filter_state[FILTER_TAPS + 2 * FILTER_BLOCK];
static arm_fir_instance_{name} filter_instance;

void filter_reset(void)
{{
    arm_fir_init_{name}(&filter_instance, FILTER_TAPS, filter_coefficients, filter_state, FILTER_BLOCK);
}}

void filter_run(const {type} *input, {type} *output, uint32_t count)
{{
    for (uint32_t done = 0; done < count; done += FILTER_BLOCK) {{
        const uint32_t size = count - done < FILTER_BLOCK ? count - done : FILTER_BLOCK;
        arm_fir_{name}(&filter_instance, input + done, output + done, size);
    }}{shift_output}
}}
"""


@dataclass(frozen=True)
class Target:
    """One of CMSIS-DSP's number formats."""

    name: str
    c_type: str
    word: WordLength

    def write(self, subject: Subject, title: str) -> Exported:
        body, error, notes = self._fir(subject) if isinstance(subject, Fir) else self._cascade(subject)
        if error.worst > DEFAULT_TOLERANCE:
            notes += (f"At {self.word.label} the magnitude is wrong by {error}. Use a longer word.",)
        notes = notes_on(subject) + notes
        lines = heading(subject, title, notes, "" if isinstance(subject, Fir) else _ADDED_FEEDBACK)
        top = c_comment([*lines, f"Worst error in magnitude from rounding the coefficients: {error}"])
        return Exported(f'{top}\n#include "arm_math.h"\n\n{c_sample_rate(subject)}{body}', notes)

    def _cascade(self, digital: DigitalFilter) -> tuple[str, Deviation, tuple[str, ...]]:
        realisation, bits = realise(digital, self.word), self.word.bits
        if fault := _fault(realisation):
            raise DesignError("to", f"In {self.name.upper()} {fault}. {_remedy(digital, self)}")
        padding = ["0"] if self.word == CMSIS_Q15 else []
        rows = []
        for stage in realisation.stages:
            forward, back = realisation.words(stage) if bits else (stage.b, [-a for a in stage.a[1:]])
            first, *rest = map(self._literal, [*forward, *back])
            rows.append(", ".join([first, *padding, *rest]))
        body = _CASCADE.format(
            name=self.name,
            type=self.c_type,
            count=len(rows),
            width=5 + len(padding),
            layout=", ".join(["b0", *padding, "b1", "b2", "a1", "a2"]),
            table=c_table(rows),
            define_shift=f"\n#define FILTER_POST_SHIFT {bits - 1 - realisation.a_point}" if bits else "",
            pass_shift=", FILTER_POST_SHIFT" if bits else "",
        )
        peak = max(stage.peak_db for stage in realisation.stages)
        loud = bits and digital.stable and any(stage.overflows for stage in realisation.stages)
        notes = (f"The gain peaks at +{peak:.1f} dB. Keep the input that far below full scale.",)
        return body, realisation.error, notes if loud else ()

    def _fir(self, fir: Fir) -> tuple[str, Deviation, tuple[str, ...]]:
        bits, taps = self.word.bits, fir.taps
        point = min(binary_point(taps.tolist(), bits), bits - 1) if bits else 0
        if point < 0 or abs(taps).max() > 1e38:
            raise DesignError("to", f"The taps are too large for {self.name.upper()}. Lower the gain.")
        words = np.rint(np.ldexp(taps, point)) if bits else taps.astype(np.float32).astype(float)
        if is_lost(taps.tolist(), words.tolist()):
            needed = 4 - math.frexp(abs(taps).max())[1]
            other = "cmsis-q31" if needed <= BITS[-1] else "c, which is in double precision"
            raise DesignError(
                "to",
                f"In {self.name.upper()} the taps round to zero. They need {needed} bits: export {other}.",
            )
        size = fine_size(len(taps), 4)
        levels = (to_decibels(np.fft.rfft(side, size)) for side in (taps, np.ldexp(words, -point)))
        error = deviation(np.fft.rfftfreq(size) * fir.sample_rate, *levels)
        # The Q15 routine takes only an even number of taps.
        padding = [0] * (len(taps) % 2 if self.word == CMSIS_Q15 else 0)
        cells = [self._literal(word) for word in [*padding, *words[::-1]]]
        shift = bits - 1 - point if bits else 0
        shift_output = f"\n    arm_shift_{self.name}(output, FILTER_POST_SHIFT, output, count);"
        body = _FIR.format(
            name=self.name,
            type=self.c_type,
            count=len(cells),
            table=c_table(", ".join(cells[start : start + 6]) for start in range(0, len(cells), 6)),
            define_shift=f"\n#define FILTER_POST_SHIFT {shift}" if shift else "",
            shift_output=shift_output if shift else "",
        )
        return body, error, ()

    def _literal(self, value: float) -> str:
        return str(int(value)) if self.word.bits else f"{value + 0.0:#.9g}f"


F32 = Target("f32", "float32_t", CMSIS_F32)
Q15 = Target("q15", "q15_t", CMSIS_Q15)
Q31 = Target("q31", "q31_t", CMSIS_Q31)


def _fault(realisation: Realisation) -> str | None:
    fixed = realisation.word.bits is not None
    if fixed and realisation.ideal.poles.radius > 1 + 1e-12:
        return "this filter would only overflow, since it is unstable"
    if fixed and realisation.a_point < 2:
        return "the gain is too large for the word"
    if lost := realisation.lost_numerators:
        return f"the numerator of section {lost[0]} rounds to zero"
    if not realisation.works:
        return "rounding moves a pole on to or out of the unit circle"
    return None


def _remedy(digital: DigitalFilter, failed: Target) -> str:
    """Name a word length at which the filter is not merely alive, but right."""
    bits = fewest_bits(digital, CMSIS_Q31) if digital.stable else None
    if bits and failed != Q31:
        sound = [realise(digital, replace(CMSIS_Q31, bits=length)) for length in (bits, BITS[-1])]
        if not any(map(_fault, sound)):
            return f"It is right to {DEFAULT_TOLERANCE:.0%} at {bits} bits: export cmsis-q31, which has 32."
    if failed != F32:
        single = realise(digital, CMSIS_F32)
        if not _fault(single) and single.error.worst <= DEFAULT_TOLERANCE:
            return "It works in single precision: export cmsis-f32."
    return "It needs 64-bit double precision: export c."
