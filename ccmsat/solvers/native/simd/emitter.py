"""Writing the LLVM code of an intrinsic: a function that numba replaces by instructions, where a kernel calls it."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir

BYTE, SHORT, INT, LONG = (ir.IntType(bits) for bits in (8, 16, 32, 64))


class Emitter:
    """The arguments of one call, by their position, and the builder that takes the instructions.

    Arrays must be C-contiguous. They need not be aligned.
    """

    def __init__(self, context: Any, builder: Any, signature: Any, args: Any) -> None:
        self.builder, self.args = builder, args
        self._context, self._signature = context, signature

    def array(self, argument: int) -> Any:
        """An array argument, with its `data`, `shape` and `strides`."""
        array_type = self._signature.args[argument]
        return self._context.make_array(array_type)(self._context, self.builder, self.args[argument])

    def pointer(self, argument: int, kind: Any, index: Any = 0) -> Any:
        """The address of item `index`, if the array's memory is taken as a list of items of the type `kind`."""
        start = self.builder.bitcast(self.array(argument).data, kind.as_pointer())
        return self.builder.gep(start, [LONG(index) if isinstance(index, int) else index])

    def load(self, argument: int, kind: Any, index: Any = 0) -> Any:
        """The item at that address."""
        return self.builder.load(self.pointer(argument, kind, index), align=1)

    def store(self, value: Any, argument: int, index: Any = 0) -> None:
        """Write an item of the value's own type."""
        self.builder.store(value, self.pointer(argument, value.type, index), align=1)

    def number(self, argument: int, index: Any) -> Any:
        """An entry of an array of unsigned 16-bit numbers."""
        return self.builder.zext(self.load(argument, SHORT, index), LONG)

    def repeat(self, vector: Any, lane: int, count: int) -> Any:
        """A vector of `count` copies of one lane."""
        return self.builder.shuffle_vector(vector, vector, ir.VectorType(INT, count)([lane] * count))

    def splat(self, value: Any, count: int) -> Any:
        """A vector of `count` copies of a number."""
        vector = self.builder.insert_element(ir.VectorType(value.type, count)(None), value, INT(0))
        return self.repeat(vector, 0, count)

    def mask(self, flags: Any) -> Any:
        """A 64-bit integer whose bit i is lane i of a comparison."""
        bits = self.builder.bitcast(flags, ir.IntType(flags.type.count))
        return bits if flags.type.count == LONG.width else self.builder.zext(bits, LONG)

    def none_of(self, flags: Any) -> Any:
        """Whether a comparison is false in every lane."""
        return self.builder.icmp_unsigned("==", self.mask(flags), LONG(0))


def emitting(generate: Callable[[Emitter], Any]) -> Callable[..., Any]:
    """The code generator that numba's `intrinsic` wants, from a function that gives the result or None."""

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        result = generate(Emitter(context, builder, signature, args))
        return context.get_dummy_value() if result is None else result

    return lower
