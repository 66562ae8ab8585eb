"""`Lanes`: 512 bits, taken as unsigned integers side by side, as a value that kernels compute with.

`load` gives as many lanes as fit, each as wide as the array's items. The operators ^ & | + - * << >> and ~ then work
lane by lane, modulo the lane's width, and a plain integer beside lanes stands for itself in each. On a processor with
shorter vectors, or none, LLVM makes several instructions of one.

`ones_in`, `mirrored` and `lesser` take a plain 64-bit integer too, so that one formula serves one word or eight.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import config, types
from numba.core import cgutils, codegen
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from ccmsat.solvers.native.simd.emitter import LONG, Emitter, emitting


def has_avx512() -> bool:
    """Whether kernels are compiled for vectors of 512 bits, and so for 32 registers."""
    stated = config.CPU_FEATURES
    return "+avx512f" in (codegen.get_host_cpu_features() if stated is None else stated)


_BITS = 512
WORDS = _BITS // 64
"""The lanes of a 64-bit array."""
SHORTS = _BITS // 16
"""The lanes of a 16-bit array."""
BLOCK_BITS = 4 * _BITS if has_avx512() else _BITS
"""A *block* is several vectors, for work in which each instruction would wait. Four blocks fill half the registers."""

Words = Any
"""For annotations: lanes, or a plain integer."""


class Lanes(types.Type):
    """Numba's name for such a value."""

    def __init__(self, width: int, bits: int = _BITS) -> None:
        self.width, self.bits = width, bits
        super().__init__(f"Lanes{width}of{bits}")

    @property
    def vector(self) -> Any:
        """LLVM's name for it."""
        return ir.VectorType(ir.IntType(self.width), self.bits // self.width)


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, lanes.vector)


def _spread(e: Emitter, value: Any, kind: Any) -> Any:
    """A value as the LLVM type `kind`: as it is, or an integer repeated in every lane."""
    if value.type == kind:
        return value
    return e.splat(e.builder.trunc(value, kind.element), kind.count)


def _define_operator(function: Any, instruction: str) -> None:
    @type_callable(function)
    def result_type(_context: Any) -> Any:
        def of(first: Any, second: Any) -> Lanes | None:
            lanes = {kind for kind in (first, second) if isinstance(kind, Lanes)}
            integers = all(kind in lanes or types.unliteral(kind) == types.int64 for kind in (first, second))
            return lanes.pop() if len(lanes) == 1 and integers else None

        return of

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        e = Emitter(context, builder, signature, args)
        return getattr(builder, instruction)(*(_spread(e, value, signature.return_type.vector) for value in args))

    for operands in ((Lanes, Lanes), (Lanes, types.Integer), (types.Integer, Lanes)):
        lower_builtin(function, *operands)(lower)


_INSTRUCTIONS = {
    "xor": "xor",
    "and": "and_",
    "or": "or_",
    "add": "add",
    "sub": "sub",
    "mul": "mul",
    "lshift": "shl",
    "rshift": "lshr",
}
for _name, _instruction in _INSTRUCTIONS.items():
    _define_operator(getattr(operator, f"__{_name}__"), _instruction)
    _define_operator(getattr(operator, f"__i{_name}__"), _instruction)


@type_callable(operator.invert)
def _inverted_type(_context: Any) -> Any:
    return lambda value: value if isinstance(value, Lanes) else None


@lower_builtin(operator.invert, Lanes)
def _invert(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
    return builder.not_(args[0])


def _plain(kind: Any) -> Any:
    """Lanes as they are, and any integer as one of 64 bits."""
    return kind if isinstance(kind, Lanes) else types.int64


def _address(e: Emitter, lanes: Lanes, index: Any) -> Any:
    """Of the lanes that start at an item of the array in the first argument."""
    return e.builder.bitcast(e.pointer(0, lanes.vector.element, index), lanes.vector.as_pointer())


def _call(e: Emitter, name: str, *values: Any) -> Any:
    """One of LLVM's own functions, whose arguments and result all have one type."""
    kind = values[0].type
    suffix = f"v{kind.count}{kind.element}" if isinstance(kind, ir.VectorType) else str(kind)
    signature = ir.FunctionType(kind, [kind] * len(values))
    return e.builder.call(cgutils.get_or_insert_function(e.builder.module, signature, f"llvm.{name}.{suffix}"), values)


@intrinsic
def load(_typing: Any, array: Any, index: Any) -> Any:
    """The lanes from item `index` on, counting through all axes. The array must have room for all of them."""
    lanes = Lanes(array.dtype.bitwidth)
    return lanes(array, types.int64), emitting(lambda e: e.builder.load(_address(e, lanes, e.args[1]), align=1))


@intrinsic
def store(_typing: Any, array: Any, index: Any, value: Any) -> Any:
    """The reverse of `load`. A plain integer is stored in every lane."""
    lanes = Lanes(array.dtype.bitwidth)

    def generate(e: Emitter) -> None:
        e.builder.store(_spread(e, e.args[2], lanes.vector), _address(e, lanes, e.args[1]), align=1)

    return types.none(array, types.int64, _plain(value)), emitting(generate)


@intrinsic
def load_block(_typing: Any, array: Any, row: Any) -> Any:
    """One row of an array whose rows are blocks."""
    lanes = Lanes(array.dtype.bitwidth, BLOCK_BITS)
    return lanes(array, types.int64), emitting(lambda e: e.load(0, lanes.vector, e.args[1]))


@intrinsic
def store_block(_typing: Any, array: Any, row: Any, block: Any) -> Any:
    """The reverse of `load_block`."""
    return types.none(array, types.int64, block), emitting(lambda e: e.store(e.args[2], 0, e.args[1]))


@intrinsic
def zero_lanes(_typing: Any, lanes: Any) -> Any:
    """A mask of the lanes that are zero."""
    return types.int64(lanes), emitting(lambda e: e.mask(e.builder.icmp_unsigned("==", e.args[0], lanes.vector(None))))


@intrinsic
def where_set(_typing: Any, flags: Any, value: Any) -> Any:
    """`value` in the lanes where `flags` is not zero, and zero in the others."""

    def generate(e: Emitter) -> Any:
        zeros = flags.vector(None)
        chosen = e.builder.icmp_unsigned("!=", e.args[0], zeros)
        return e.builder.select(chosen, _spread(e, e.args[1], flags.vector), zeros)

    return flags(flags, _plain(value)), emitting(generate)


@intrinsic
def ones_in(_typing: Any, words: Any) -> Any:
    """How many bits are set in each word."""
    return _plain(words)(_plain(words)), emitting(lambda e: _call(e, "ctpop", e.args[0]))


@intrinsic
def shifted_down(_typing: Any, words: Any, places: Any) -> Any:
    """Each word shifted right by 0 to 63 places, with zeros coming in. On a plain integer, >> would copy the sign."""

    def generate(e: Emitter) -> Any:
        return e.builder.lshr(e.args[0], _spread(e, e.args[1], e.args[0].type))

    return _plain(words)(_plain(words), types.int64), emitting(generate)


@intrinsic
def mirrored(_typing: Any, words: Any, width: Any) -> Any:
    """The lowest `width` bits of each 64-bit word in reverse order, for a width from 1 to 64."""

    def generate(e: Emitter) -> Any:
        unused = e.builder.sub(LONG(LONG.width), e.args[1])
        return e.builder.lshr(_call(e, "bitreverse", e.args[0]), _spread(e, unused, e.args[0].type))

    return _plain(words)(_plain(words), types.int64), emitting(generate)


@intrinsic
def lesser(_typing: Any, first: Any, second: Any) -> Any:
    """The lesser of each two words, taken as unsigned."""
    return _plain(first)(_plain(first), _plain(first)), emitting(lambda e: _call(e, "umin", *e.args))


@intrinsic
def lesser_signed(_typing: Any, first: Any, second: Any) -> Any:
    """The same, taken as signed. For 64-bit lanes that needs fewer instructions before AVX-512."""
    return first(first, first), emitting(lambda e: _call(e, "smin", *e.args))


@intrinsic
def xor_of_lanes(_typing: Any, words: Any) -> Any:
    """The XOR of all lanes of 64 bits, as a plain integer."""

    def generate(e: Emitter) -> Any:
        signature = ir.FunctionType(LONG, [words.vector])
        name = f"llvm.vector.reduce.xor.v{WORDS}i64"
        return e.builder.call(cgutils.get_or_insert_function(e.builder.module, signature, name), e.args)

    return types.int64(words), emitting(generate)


def _several(e: Emitter, lanes: Lanes, count: int) -> list[Any]:
    """So many values, stored one after another from the item that the second argument names."""
    places = (e.builder.add(e.args[1], LONG(lanes.vector.count * number)) for number in range(count))
    return [e.builder.load(_address(e, lanes, place), align=1) for place in places]


@intrinsic
def load_several(_typing: Any, array: Any, index: Any, like: Any) -> Any:
    """A tuple, as long as the tuple `like`, of the values stored one after another from item `index` on."""
    lanes = Lanes(array.dtype.bitwidth)
    signature = types.UniTuple(lanes, like.count)(array, types.int64, like)
    return signature, emitting(lambda e: cgutils.pack_array(e.builder, _several(e, lanes, like.count)))


@intrinsic
def in_span(_typing: Any, array: Any, index: Any, offsets: Any, target: Any) -> Any:
    """A mask of the lanes in which `target` is an XOR of some of the values stored from item `index` on.

    Each of those is first XORed with its own of the tuple `offsets`. This is Gaussian elimination over GF(2).
    min(a, a ^ b) clears in a the highest bit of b. So each value in turn clears its own from the later ones and from
    the target, which ends as zero just if it is in their span.
    """

    def generate(e: Emitter) -> Any:
        b, stored = e.builder, _several(e, target, offsets.count)
        values = [*map(b.xor, stored, cgutils.unpack_tuple(b, e.args[2])), e.args[3]]
        while len(values) > 1:
            pivot, *later = values
            values = [_call(e, "umin", value, b.xor(value, pivot)) for value in later]
        return e.mask(b.icmp_unsigned("==", values[0], target.vector(None)))

    return types.int64(array, types.int64, offsets, target), emitting(generate)
