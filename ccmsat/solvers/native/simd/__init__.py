"""Vector and bit instructions that numba does not emit by itself. LLVM lowers them for the processor at hand.

`emitter` writes the LLVM code. The other modules each offer the instructions on one kind of data, as functions that
only kernels can call.
"""
