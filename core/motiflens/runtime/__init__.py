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
)
from motiflens.runtime._checks import fraction, one_of, whole_number
from motiflens.runtime._errors import InputError, UnknownNodeError
from motiflens.runtime._files import append_array, mapped_array, release_pages
from motiflens.runtime._folders import cache_folder
from motiflens.runtime._forks import polars_is_stuck, require_polars
from motiflens.runtime._jit import (
    as_int,
    count_bits,
    inner,
    kernel,
    kernel_folder,
    lowest_bit,
    memory_fence,
    prefetch,
)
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
from motiflens.runtime._wording import counted, listed, printable, quoted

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
    "StreamPool",
    "TooLarge",
    "UnknownNodeError",
    "append_array",
    "as_int",
    "below",
    "cache_folder",
    "command_for",
    "cores",
    "count_bits",
    "counted",
    "find",
    "finish",
    "flags_at",
    "fraction",
    "free_memory",
    "frozen",
    "gigabytes_in",
    "inner",
    "jaccard",
    "kernel",
    "kernel_folder",
    "last",
    "listed",
    "lowest_bit",
    "mapped_array",
    "meanwhile",
    "memory_fence",
    "one_of",
    "own_fields",
    "polars_is_stuck",
    "prefetch",
    "printable",
    "quoted",
    "random_state",
    "ranges",
    "relay",
    "release_pages",
    "require_memory",
    "require_polars",
    "restore_frozen",
    "run_script",
    "scramble",
    "scratch_folder",
    "silent",
    "size_text",
    "sparse_zeros",
    "timed",
    "uniform",
    "whole_number",
]
