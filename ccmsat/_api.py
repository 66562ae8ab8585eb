"""The public interface, which `ccmsat` exports lazily."""

from ccmsat.algebra.canonical import canonical_form, orbit_size, order_bound
from ccmsat.algebra.correlation import (
    are_orthogonal,
    autocorrelation,
    failing_shifts,
    is_ccm,
    row_correlation,
    row_gramian,
    summed_cross_correlation,
)
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.algebra.symmetry import Symmetry, equivalence, group_order, stabiliser_size
from ccmsat.checks.audit.entry import audit
from ccmsat.checks.audit.report import Audit
from ccmsat.checks.census import census
from ccmsat.constructions.coverage import constructions_of
from ccmsat.constructions.dual_search import dual_pair_classes
from ccmsat.constructions.products import concatenate, kronecker, pulse_train
from ccmsat.constructions.ternary import dual_pair, dual_pair_fault, is_ternary_ccm, ternary_parts
from ccmsat.design.find import Finding, find_ccm
from ccmsat.design.metrics import (
    delay_doppler,
    doppler_sidelobes,
    envelope_ratios,
    merit_factors,
    peak_cross_correlation,
    peak_sidelobes,
)
from ccmsat.encodings.model import Model
from ccmsat.errors import CcmError, InputError, RunError, TooLargeError, UndecidedError
from ccmsat.formats.files import read_matrices, write_matrices
from ccmsat.formats.read.interpret import Reading
from ccmsat.runs.enumeration import Enumeration
from ccmsat.runs.search import count_ccms, enumerate_ccms, merge_runs
from ccmsat.runs.totals import Totals

__all__ = [
    "Audit",
    "CcmError",
    "Enumeration",
    "Finding",
    "InputError",
    "Matrix",
    "Model",
    "Reading",
    "RunError",
    "Size",
    "Symmetry",
    "TooLargeError",
    "Totals",
    "UndecidedError",
    "are_orthogonal",
    "audit",
    "autocorrelation",
    "canonical_form",
    "census",
    "concatenate",
    "constructions_of",
    "count_ccms",
    "delay_doppler",
    "doppler_sidelobes",
    "dual_pair",
    "dual_pair_classes",
    "dual_pair_fault",
    "enumerate_ccms",
    "envelope_ratios",
    "equivalence",
    "failing_shifts",
    "find_ccm",
    "group_order",
    "is_ccm",
    "is_ternary_ccm",
    "kronecker",
    "merge_runs",
    "merit_factors",
    "orbit_size",
    "order_bound",
    "peak_cross_correlation",
    "peak_sidelobes",
    "pulse_train",
    "read_matrices",
    "row_correlation",
    "row_gramian",
    "stabiliser_size",
    "summed_cross_correlation",
    "ternary_parts",
    "write_matrices",
]
