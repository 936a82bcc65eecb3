"""Kernels on HyperLogLog registers, one row per node: adding items, merging and estimating."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np

from motiflens.graph import Adjacency, degree
from motiflens.hyperball._ball_graph import replicas
from motiflens.runtime import (
    Bytes,
    Flags,
    Float32s,
    Int64s,
    as_int,
    count_bits,
    inner,
    intrinsic,
    kernel,
    lowest_bit,
    scramble,
)

WIDTH = 64
"""Registers in a row: one cache line."""
_LARGEST_RANK = 57  # so that a row's sum of 2^(57 - rank) fits 64 bits
_HEAVY = 3  # replicas per register from which drawing its maximum beats hashing each one
_MOST_COINS = 512  # beyond this, a count of heads is drawn from the normal distribution


class Block(NamedTuple):
    """The block of a counter's registers that the rows currently hold."""

    salt: int
    number: int
    blocks: int  # a power of two
    width: int  # the registers in use in each row


def new_rows(count: int) -> Bytes:
    spare = np.zeros((count + 1) * WIDTH, np.uint8)
    start = -spare.ctypes.data % WIDTH
    return spare[start : start + count * WIDTH].reshape(count, WIDTH)


def _row_at(context: Any, builder: Any, kind: Any, rows: Any, row: Any) -> Any:
    from llvmlite import ir

    data = context.make_array(kind)(context, builder, rows).data
    start = builder.gep(data, [builder.mul(row, row.type(WIDTH))])
    return builder.bitcast(start, ir.VectorType(ir.IntType(8), WIDTH).as_pointer())


def _row_operation(keep_larger: bool) -> Callable[[Bytes, int, Bytes, int], bool]:
    """Make an intrinsic that merges or copies a row.

    The vector instructions are spelt out, because the compiler does not vectorise so short a loop.
    """

    def operation(_typing_context: Any, into: Any, _at: Any, source: Any, _row: Any) -> Any:
        import numba
        from llvmlite import ir

        def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            target = _row_at(context, builder, into, *arguments[:2])
            mine = builder.load(target, align=1)
            theirs = builder.load(_row_at(context, builder, source, *arguments[2:]), align=1)
            larger = builder.icmp_unsigned(">", theirs, mine)
            merged = builder.select(larger, theirs, mine) if keep_larger else theirs
            builder.store(merged, target, align=1)
            bits = builder.bitcast(larger, ir.IntType(WIDTH))
            return builder.icmp_unsigned("!=", bits, bits.type(0))

        return numba.boolean(into, numba.int64, source, numba.int64), emit

    return cast("Callable[[Bytes, int, Bytes, int], bool]", intrinsic(operation))


merge_row = _row_operation(keep_larger=True)
"""In a kernel: merge the second row into the first (their maximum). Returns whether it grew."""
copy_row = _row_operation(keep_larger=False)


@inner
def _rank(bits: int) -> int:
    """A hash's rank: k with chance 2^-k. It uses only bits that do not choose the register."""
    return lowest_bit(bits >> 16 | 1 << 47) + 1


@inner
def _add_one(rows: Bytes, row: int, bits: int, block: Block) -> None:
    rank = _rank(bits) * ((bits >> 6) & (block.blocks - 1) == block.number)
    register = bits & (block.width - 1)
    rows[row, register] = max(rows[row, register], rank)


@inner
def _share(bits: int) -> float:
    """A uniform number in (0, 1), made from random bits."""
    return ((bits & (1 << 52) - 1) + 0.5) * 2.0**-52


@inner
def _binomial_half(coins: int, bits: int) -> int:
    if coins > _MOST_COINS:
        radius = math.sqrt(-2 * math.log(_share(scramble(bits, 0))))
        normal = radius * math.cos(2 * math.pi * _share(scramble(bits, 1)))
        return int((coins + normal * math.sqrt(coins) + 1) / 2)
    heads = count_bits(scramble(bits, 0) & (1 << (coins & 63)) - 1)
    for word in range(coins >> 6):
        heads += count_bits(scramble(bits, word + 1))
    return heads


@kernel
def _add_many(rows: Bytes, row: int, item: int, count: int, block: Block) -> None:
    """Add those of an item's `count` replicas that fall in this block.

    Coins halve the replicas down a tree whose leaves are the blocks. All blocks toss the same
    coins, so each replica falls in exactly one, and none is looked at by the others.
    """
    leaf, half = block.blocks + block.number, block.blocks >> 1
    while half and count:
        heads = _binomial_half(count, scramble(item, leaf // (2 * half)))
        count, half = heads if leaf & half else count - heads, half >> 1
    own = scramble(item, leaf)
    if count < _HEAVY * block.width:
        for replica in range(count):
            bits = scramble(own, replica)
            register = bits & (block.width - 1)
            rows[row, register] = max(rows[row, register], _rank(bits))
        return
    rate = count / block.width
    for register in range(block.width):  # its maximum is at most k with chance exp(-rate / 2^k)
        share = _share(scramble(own, register))
        if share * (1 << as_int(rows[row, register])) < rate:  # else the register cannot rise
            rank = min(math.ceil(math.log2(rate / -math.log1p(-share))), _LARGEST_RANK)
            rows[row, register] = max(rows[row, register], rank)


@inner
def _add(rows: Bytes, row: int, key: int, count: int, block: Block) -> None:
    if count == 1:
        _add_one(rows, row, scramble(block.salt, key), block)
    elif count > 1:
        _add_many(rows, row, scramble(block.salt, key), count, block)


@kernel
def add_nodes(rows: Bytes, counts: Int64s, kind: int, block: Block, start: int, end: int) -> None:
    """Add to each node u's row `counts[u]` items of this kind that belong to u alone."""
    for u in range(start, end):
        _add(rows, u, kind << 32 | u, counts[u], block)


@kernel
def add_arcs(
    rows: Bytes, graph: Adjacency, weights: Int64s, ending: bool, block: Block, start: int, end: int
) -> None:
    """Add to each node's row the arcs that start, or end, there.

    An arc hashes alike at both ends.
    """
    for u in range(start, end):
        for arc in range(graph.offsets[u], graph.offsets[u + 1]):
            v = as_int(graph.neighbours[arc])
            _add(rows, u, v << 32 | u if ending else u << 32 | v, replicas(weights, arc), block)


@kernel
def add_triangles(
    rows: Bytes, later: Adjacency, marks: Flags, block: Block, start: int, end: int
) -> None:
    """Add each triangle whose first corner is in `start:end` to the rows of all three corners."""
    for u in range(start, end):
        firsts = later.neighbours[later.offsets[u] : later.offsets[u + 1]]
        for v in firsts:
            marks[v] = True
        for v in firsts[: len(firsts) * (degree(later, u) > 1)]:
            edge = scramble(block.salt, u << 32 | v)
            for arc in range(np.uint64(later.offsets[v]), np.uint64(later.offsets[v + 1])):
                w = as_int(later.neighbours[arc])
                bits = scramble(edge, w)
                if marks[np.uint32(w)] & ((bits >> 6) & (block.blocks - 1) == block.number):
                    _add_one(rows, u, bits, block)
                    _add_one(rows, as_int(v), bits, block)
                    _add_one(rows, w, bits, block)
        for v in firsts:
            marks[v] = False


@kernel
def tally(rows: Bytes, width: int, sums: Float32s, start: int, end: int) -> None:
    """Add to each node's two sums: its number of non-zero registers, and 2^-rank over those."""
    for u in range(start, end):
        row, used, weight = rows[u], 0, 0
        for register in range(width):
            rank = as_int(row[register])
            used += rank > 0
            weight += 1 << (_LARGEST_RANK - rank) if rank else 0
        sums[0, u] += used
        sums[1, u] += weight * 2.0**-_LARGEST_RANK


def estimate(sums: Float32s, registers: int) -> Float32s:
    """Estimate counts from `tally`'s sums by Ertl's improved estimator, less its bias.

    The bias matters when there are few registers.
    """
    empty = 1 - np.arange(registers + 1) / registers
    sigma, power = empty.copy(), empty
    for step in range(registers.bit_length() + 6):
        power = power * power
        sigma += power * 2.0**step
    scale = registers**2 / (2 * math.log(2)) / (1 + (1.079 - 0.579 * empty) / registers)
    scale[0] = 0
    used = sums[0].astype(np.intp)
    above, below = scale.astype(np.float32), (registers * sigma).astype(np.float32)
    return np.asarray(above.take(used) / (below.take(used) + sums[1]), np.float32)
