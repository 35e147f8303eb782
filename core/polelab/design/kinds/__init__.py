"""One file for each `kind` of design."""

from polelab.design.kinds.circuit import Circuit
from polelab.design.kinds.classic import Classic
from polelab.design.kinds.coefficients import Coefficients
from polelab.design.kinds.free_roots import FreeRoots
from polelab.design.kinds.placement import Placement
from polelab.design.kinds.requirements import Requirements
from polelab.design.kinds.section import StandardSection
from polelab.design.kinds.transfer_function import TransferFunction
from polelab.design.spec import Spec

KINDS: dict[str, type[Spec]] = {
    spec.kind: spec
    for spec in (
        Circuit,
        Classic,
        Requirements,
        FreeRoots,
        Placement,
        StandardSection,
        Coefficients,
        TransferFunction,
    )
}
