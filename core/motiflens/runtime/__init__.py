"""What all the library runs on: kernels, streams, threads, processes, memory and errors."""

from motiflens.runtime._arrays import (
    Amounts,
    Bytes,
    Flags,
    Float32s,
    Floats,
    Int32s,
    Int64s,
    Ints,
    Records,
    find,
    flags_at,
    frozen,
    jaccard,
    ranges,
    renumbered,
    sums_by,
)
from motiflens.runtime._checks import fraction, one_of, whole_number
from motiflens.runtime._compiling import Stopped, stopped_when
from motiflens.runtime._errors import InputError, UnknownNodeError
from motiflens.runtime._files import append_array, mapped_array, release_pages
from motiflens.runtime._folders import cache_folder
from motiflens.runtime._forks import polars_is_stuck, require_polars
from motiflens.runtime._intrinsics import (
    as_index,
    as_int,
    count_bits,
    lowest_bit,
    memory_fence,
    prefetch,
)
from motiflens.runtime._jit import inner, intrinsic, kernel
from motiflens.runtime._kernel_cache import kernel_folder, kernels_are_wanted, mark_kernels_complete
from motiflens.runtime._lazy import pl
from motiflens.runtime._memory import (
    GIGABYTE,
    MemoryWatch,
    TooLarge,
    free_memory,
    gigabytes_in,
    require_memory,
    size_text,
    sparse_zeros,
)
from motiflens.runtime._pickling import own_fields, restore_frozen
from motiflens.runtime._random import RandomState, below, random_state, scramble, uniform
from motiflens.runtime._streams import SLICE, finish, last, meanwhile, relay, silent, timed
from motiflens.runtime._subprocesses import command_for, run_script, scratch_folder
from motiflens.runtime._threads import StreamPool, cores
from motiflens.runtime._version import VERSION
from motiflens.runtime._wording import (
    chance_text,
    counted,
    distinct_name,
    listed,
    printable,
    quoted,
)

__all__ = [
    "GIGABYTE",
    "SLICE",
    "VERSION",
    "Amounts",
    "Bytes",
    "Flags",
    "Float32s",
    "Floats",
    "InputError",
    "Int32s",
    "Int64s",
    "Ints",
    "MemoryWatch",
    "RandomState",
    "Records",
    "Stopped",
    "StreamPool",
    "TooLarge",
    "UnknownNodeError",
    "append_array",
    "as_index",
    "as_int",
    "below",
    "cache_folder",
    "chance_text",
    "command_for",
    "cores",
    "count_bits",
    "counted",
    "distinct_name",
    "find",
    "finish",
    "flags_at",
    "fraction",
    "free_memory",
    "frozen",
    "gigabytes_in",
    "inner",
    "intrinsic",
    "jaccard",
    "kernel",
    "kernel_folder",
    "kernels_are_wanted",
    "last",
    "listed",
    "lowest_bit",
    "mapped_array",
    "mark_kernels_complete",
    "meanwhile",
    "memory_fence",
    "one_of",
    "own_fields",
    "pl",
    "polars_is_stuck",
    "prefetch",
    "printable",
    "quoted",
    "random_state",
    "ranges",
    "relay",
    "release_pages",
    "renumbered",
    "require_memory",
    "require_polars",
    "restore_frozen",
    "run_script",
    "scramble",
    "scratch_folder",
    "silent",
    "size_text",
    "sparse_zeros",
    "stopped_when",
    "sums_by",
    "timed",
    "uniform",
    "whole_number",
]
