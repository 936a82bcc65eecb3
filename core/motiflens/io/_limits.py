"""Limits on input, set well above what real files need, and the size from which to use the disk."""

FREE_EXPANSION = 256 << 20  # bytes that any compressed file may unpack to
LARGEST_RATIO = 200  # unpacked bytes per packed byte, for files beyond that size
MOST_WRAPPINGS = 3  # nested layers of packing, as in a .gz inside a .tar.gz
MOST_MEMBERS = 10_000  # files in an archive
LONGEST_LINE = 64 << 20  # characters
LARGEST_DOCUMENT = 1 << 30  # characters of JSON or GML, which are parsed whole
DEEPEST_NESTING = 200
LONGEST_ENTITY = 200  # characters in an XML entity
MOST_COLUMNS = 5000  # columns of a table, or attributes of nodes or edges
WIDEST_MATRIX = 200_000  # cells in a row
MOST_CELLS = 100_000_000  # cells in a sheet, or in attributes that are mostly empty
MOST_UNLINKED = 10_000_000  # nodes that a file announces, beyond those that its edges could name
MOST_IMPLIED = 30_000_000  # edges that lists or a projection make by linking each to each

LARGE = 5_000_000  # rows of edges, from which a graph is built on disk and cached
BLOCK = 1 << 22  # rows of such a graph that are in memory at once


def most_bytes(packed: int) -> int:
    """What a file of this size may unpack to."""
    return max(FREE_EXPANSION, LARGEST_RATIO * packed)


def is_bomb(unpacked: int, packed: int) -> bool:
    return unpacked > most_bytes(packed)


BOMB = (
    f"this unpacks to over {FREE_EXPANSION >> 20} MB and {LARGEST_RATIO} times its size. "
    "If you trust it, unpack it first."
)
