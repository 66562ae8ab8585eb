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
from ccmsat.checks.bench_entry import Benchmark, bench
from ccmsat.checks.census import census
from ccmsat.checks.crosscheck import Crosscheck, crosscheck
from ccmsat.checks.soundness import BreakCheck, check_break
from ccmsat.constructions.coverage import constructions_of
from ccmsat.constructions.dual_search import dual_pair_classes
from ccmsat.constructions.products import concatenate, kronecker, pulse_train
from ccmsat.constructions.ternary import dual_pair, dual_pair_fault, is_ternary_ccm, ternary_parts
from ccmsat.design.entry import compress, plot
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
from ccmsat.formats.write.responses import Response
from ccmsat.runs.enumeration import Enumeration
from ccmsat.runs.estimate import Estimate, estimate
from ccmsat.runs.search import count_ccms, enumerate_ccms, merge_runs
from ccmsat.runs.totals import Totals
from ccmsat.solvers.formula.export import Decoded, Problem, decode, encode

__all__ = [
    "Audit",
    "Benchmark",
    "BreakCheck",
    "CcmError",
    "Crosscheck",
    "Decoded",
    "Enumeration",
    "Estimate",
    "Finding",
    "InputError",
    "Matrix",
    "Model",
    "Problem",
    "Reading",
    "Response",
    "RunError",
    "Size",
    "Symmetry",
    "TooLargeError",
    "Totals",
    "UndecidedError",
    "are_orthogonal",
    "audit",
    "autocorrelation",
    "bench",
    "canonical_form",
    "census",
    "check_break",
    "compress",
    "concatenate",
    "constructions_of",
    "count_ccms",
    "crosscheck",
    "decode",
    "delay_doppler",
    "doppler_sidelobes",
    "dual_pair",
    "dual_pair_classes",
    "dual_pair_fault",
    "encode",
    "enumerate_ccms",
    "envelope_ratios",
    "equivalence",
    "estimate",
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
    "plot",
    "pulse_train",
    "read_matrices",
    "row_correlation",
    "row_gramian",
    "stabiliser_size",
    "summed_cross_correlation",
    "ternary_parts",
    "write_matrices",
]
