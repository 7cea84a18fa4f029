"""Four or eight numbers worked on at once.

Uncompiled, they are a NumPy array. Compiled, they are an LLVM vector, which becomes the processor's vector
instructions. Numba's own vectoriser cannot do this for a loop that walks a tree.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

from fast.jit import Floats, Integers, processor_features

# A wider vector than the processor's own would spill from its registers. The cache is named after the same
# features, so it never holds code of another width.
WIDTH = 8 if "+avx512f" in processor_features() else 4
ROOM = 2048
TALLY = 16

Lanes = Floats
Flags = NDArray[np.bool_]


def load(blocks: Floats, block: int, row: int) -> Lanes:
    """One row of a contiguous array of shape (blocks, rows, WIDTH)."""
    lanes: Lanes = blocks[block, row]
    return lanes


def prefetch(blocks: Floats, block: int, row: int) -> None:
    """A hint that this row will soon be loaded."""


def spread(number: float) -> Lanes:
    return np.full(WIDTH, number)


def choose(flags: Flags, chosen: Lanes | float, otherwise: Lanes | float) -> Lanes:
    return np.where(flags, chosen, otherwise)


def total(lanes: Lanes) -> float:
    return float(lanes.sum())


def bits(flags: Flags) -> int:
    """Lane n is bit n."""
    return int(np.packbits(flags, bitorder="little")[0])


def scratch() -> Integers:
    """Room for ROOM integers, until the calling kernel returns. Compiled, it allocates nothing."""
    return np.empty(ROOM, np.int64)


def append_lanes(items: Integers, count: int, lanes: int, first: int) -> int:
    """Append first + n for each bit n of `lanes`, and return the new count. It needs room for WIDTH more."""
    chosen = _lanes_in(lanes)
    items[count : count + len(chosen)] = [first + lane for lane in chosen]
    return count + len(chosen)


def new_tally() -> Floats:
    """TALLY zeros. Compiled, they stay in the processor's registers."""
    return np.zeros(TALLY)


def add_row(tally: Floats, weight: float, table: Floats, row: int) -> None:
    """Add a multiple of one row of a contiguous table that is TALLY wide."""
    tally += weight * table[row]


def _lanes_in(lanes: int) -> list[int]:
    return [lane for lane in range(WIDTH) if lanes >> lane & 1]


class _VectorType(types.Type):  # type: ignore[misc]
    pass


_LANES = _VectorType("Lanes")
_FLAGS = _VectorType("Flags")
_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_TALLY = ir.VectorType(ir.DoubleType(), TALLY)
_INDEX = ir.IntType(32)


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _VectorType) -> None:
        super().__init__(manager, kind, _DOUBLES if kind == _LANES else ir.VectorType(ir.IntType(1), WIDTH))


def _shuffled(builder: Any, lanes: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(lanes, lanes, ir.Constant(ir.VectorType(_INDEX, len(order)), order))


def _repeated(builder: Any, value: Any, count: int) -> Any:
    empty = ir.VectorType(value.type, count)(ir.Undefined)
    return _shuffled(builder, builder.insert_element(empty, value, _INDEX(0)), [0] * count)


def _widened(builder: Any, value: Any) -> Any:
    return _repeated(builder, value, WIDTH) if value.type == ir.DoubleType() else value


def _compile_as(function: Any, result: Any, forms: list[tuple[Any, ...]], emit: Callable[..., Any]) -> None:
    """`emit` takes an LLVM builder and the arguments, with each plain number spread over the lanes."""

    def typer(*given: Any) -> Any:
        return result if given in forms else None

    typers = (
        lambda: typer(),
        lambda a: typer(a),
        lambda a, b: typer(a, b),
        lambda a, b, c: typer(a, b, c),
    )  # Numba reads the number of arguments from the signature.
    type_callable(function)(lambda _: typers[len(forms[0])])
    for form in forms:
        lower_builtin(function, *form)(
            lambda _, builder, __, values: emit(builder, *(_widened(builder, each) for each in values))
        )


def _emit_total(builder: Any, lanes: Any) -> Any:
    for distance in [1 << bit for bit in range(WIDTH.bit_length() - 1)]:
        lanes = builder.fadd(lanes, _shuffled(builder, lanes, [lane ^ distance for lane in range(WIDTH)]))
    return builder.extract_element(lanes, _INDEX(0))


def _emit_bits(builder: Any, flags: Any) -> Any:
    return builder.zext(builder.bitcast(flags, ir.IntType(WIDTH)), ir.IntType(64))


def _emit_scratch(builder: Any) -> Any:
    room = cgutils.alloca_once(builder, ir.IntType(64), ROOM)
    # This aligns the kernel's whole frame, so no vector that is put aside straddles two cache lines.
    room.align = 64
    return room


def _emit_tally(builder: Any) -> Any:
    tally = cgutils.alloca_once(builder, _TALLY)
    builder.store(_TALLY(None), tally)
    return builder.bitcast(tally, ir.DoubleType().as_pointer())


_PAIRS = [(_LANES, _LANES), (_LANES, types.float64), (types.float64, _LANES)]
_CHOICES = [(_FLAGS, *pair) for pair in (*_PAIRS, (types.float64, types.float64))]
_compile_as(operator.add, _LANES, _PAIRS, ir.IRBuilder.fadd)
_compile_as(operator.sub, _LANES, _PAIRS, ir.IRBuilder.fsub)
_compile_as(operator.mul, _LANES, _PAIRS, ir.IRBuilder.fmul)
_compile_as(operator.truediv, _LANES, _PAIRS, ir.IRBuilder.fdiv)
_compile_as(operator.lt, _FLAGS, _PAIRS, lambda builder, a, b: builder.fcmp_ordered("<", a, b))
_compile_as(operator.and_, _FLAGS, [(_FLAGS, _FLAGS)], ir.IRBuilder.and_)
_compile_as(operator.or_, _FLAGS, [(_FLAGS, _FLAGS)], ir.IRBuilder.or_)
_compile_as(operator.xor, _FLAGS, [(_FLAGS, _FLAGS)], ir.IRBuilder.xor)
_compile_as(choose, _LANES, _CHOICES, ir.IRBuilder.select)
_compile_as(spread, _LANES, [(types.float64,)], lambda _, lanes: lanes)
_compile_as(total, types.float64, [(_LANES,)], _emit_total)
_compile_as(bits, types.int64, [(_FLAGS,)], _emit_bits)
_compile_as(scratch, types.CPointer(types.int64), [()], _emit_scratch)
_compile_as(new_tally, types.CPointer(types.float64), [()], _emit_tally)


def _row(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    blocks = context.make_array(signature.args[0])(context, builder, values[0])
    row = builder.add(builder.mul(values[1], builder.extract_value(blocks.shape, 1)), values[2])
    return builder.gep(builder.bitcast(blocks.data, _DOUBLES.as_pointer()), [row])


def _emit_load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_row(context, builder, signature, values), align=8)


def _emit_prefetch(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, _INDEX, _INDEX, _INDEX])
    address = builder.bitcast(_row(context, builder, signature, values), cgutils.voidptr_t)
    hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(hint, [address, _INDEX(0), _INDEX(3), _INDEX(1)])  # to be read, into every cache, as data
    return context.get_dummy_value()


def _compile_on_row(function: Any, result: Any, emit: Callable[..., Any]) -> None:
    contiguous = types.float64[:, :, ::1]
    type_callable(function)(lambda _: lambda blocks, block, row: result if blocks == contiguous else None)
    lower_builtin(function, types.Array, types.Integer, types.Integer)(emit)


_compile_on_row(load, _LANES, _emit_load)
_compile_on_row(prefetch, types.none, _emit_prefetch)


def _emit_append(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """A table lists the lanes for each pattern of bits, so one store appends them all, with no branch."""
    items, count, lanes, first = values
    listed = bytes(lane for each in range(1 << WIDTH) for lane in (_lanes_in(each) + [0] * WIDTH)[:WIDTH])
    table = context.insert_const_bytes(builder.module, listed, "lanes")
    table = builder.bitcast(table, ir.VectorType(ir.IntType(8), WIDTH).as_pointer())
    integers = ir.VectorType(first.type, WIDTH)
    chosen = builder.zext(builder.load(builder.gep(table, [lanes]), align=1), integers)
    end = builder.bitcast(builder.gep(items, [count]), integers.as_pointer())
    builder.store(builder.add(chosen, _repeated(builder, first, WIDTH)), end, align=8)
    return builder.add(count, builder.ctpop(lanes))


def _emit_add_row(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    tally, weight, table, row = values
    tally = builder.bitcast(tally, _TALLY.as_pointer())
    rows = context.make_array(signature.args[2])(context, builder, table).data
    added = builder.load(builder.gep(builder.bitcast(rows, _TALLY.as_pointer()), [row]), align=8)
    added = builder.fmul(added, _repeated(builder, weight, TALLY))
    builder.store(builder.fadd(builder.load(tally), added), tally)
    return context.get_dummy_value()


def _compile_exactly(function: Any, signature: Any, emit: Callable[..., Any]) -> None:
    """A function of four arguments, which are converted to the types of its signature."""
    type_callable(function)(lambda _: lambda a, b, c, d: signature)
    lower_builtin(function, *signature.args)(emit)


_compile_exactly(append_lanes, types.int64(types.CPointer(types.int64), *[types.int64] * 3), _emit_append)
_compile_exactly(
    add_row,
    types.none(types.CPointer(types.float64), types.float64, types.float64[:, ::1], types.int64),
    _emit_add_row,
)
