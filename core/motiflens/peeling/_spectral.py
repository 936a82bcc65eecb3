"""`spectral`: sweep the second eigenvector of the motif-weighted graph (Benson, Gleich, Leskovec).

scipy's eigensolvers cannot pause, so this is plain Lanczos, which needs three vectors.
"""

from collections.abc import Generator, Iterator
from itertools import islice
from typing import Any

import numpy as np

from motiflens.graph import View
from motiflens.peeling._method import Peel, PeelMethod, PeelSettings
from motiflens.peeling._trace import Step, Trace
from motiflens.runtime import Amounts, Floats, Int32s, frozen, meanwhile

_MOST_ITERATIONS = 3000
_CHECK_EVERY = 25
_TOLERANCE = 1e-3  # the residual allowed, relative to the Laplacian's eigenvalue
_EXHAUSTED = 1e-10  # a Lanczos beta below this means that the Krylov space is exhausted
_WEIGHING_SHARE = 0.2


def spectral_peel(view: View, scope: Int32s, settings: PeelSettings) -> Peel:
    from scipy import sparse

    adjacency, index, random_seed = view.adjacency, settings.motif.index(view), settings.random_seed
    batches = np.array_split(scope, min(len(scope), 100))
    for done, batch in enumerate(batches):
        step = Step("Weighing edges", _WEIGHING_SHARE * done / len(batches))
        yield from meanwhile(index.volumes(batch), step)
        yield step
    arcs = adjacency.arcs(scope)
    offsets = np.append(0, np.cumsum(adjacency.degrees(scope)))
    shape = len(scope), adjacency.node_count
    entries = index.weights(arcs).astype(np.float64), adjacency.neighbours[arcs], offsets
    weights = sparse.csr_array(entries, shape=shape)[:, scope]
    weights.eliminate_zeros()
    degrees = np.asarray(weights.sum(axis=1))
    scaling = sparse.diags_array(degrees**-0.5)
    vector, converged = yield from _second_eigenvector(
        (scaling @ weights @ scaling).tocsr(), np.sqrt(degrees / degrees.sum()), random_seed
    )
    scores = vector / np.sqrt(degrees)
    ranking = np.argsort(scores, kind="stable")
    inward = sparse.tril(weights[ranking][:, ranking]).sum(axis=1)
    changes: Amounts
    volumes: Amounts
    changes, volumes = (degrees[ranking] - 2 * inward), degrees[ranking]
    if not converged:
        note = f"The eigenvector had not converged after {_MOST_ITERATIONS:,} iterations."
        yield Step("Sweeping", 1.0, note=note)
    total: float = volumes.sum()
    ties, is_exact = index.rows.ties, index.sweeps_quickly
    if len(index.rows.edge_weights):
        changes, volumes, total = changes / ties, volumes / ties, total / ties
    elif is_exact:
        cuts = yield from meanwhile(index.prefix_cuts(scope[ranking]), Step("Sweeping", 1.0))
        changes = np.diff(cuts, prepend=0)
        volumes = volumes.astype(np.int64) // ties
        total = int(volumes.sum())
    nodes, scores = frozen(scope[ranking]), frozen(scores[ranking])
    return Trace(
        scope, nodes, scores, frozen(changes), frozen(volumes), total, estimated=not is_exact
    )


def _lanczos(matrix: Any, first: Floats, start: Floats) -> Iterator[tuple[Floats, float, float]]:
    """Yield each Lanczos vector with its alpha and beta, deflating the eigenvector `first`."""
    previous, vector, beta = np.zeros_like(start), start - _dot(first, start) * first, 0.0
    vector /= np.sqrt(_dot(vector, vector))
    while True:
        following = matrix @ vector
        following -= 2 * _dot(first, vector) * first  # its eigenvalue, 1, becomes the lowest
        following -= beta * previous
        alpha = _dot(following, vector)
        following -= alpha * vector
        beta = float(np.sqrt(_dot(following, following)))
        yield vector, alpha, beta
        previous, vector = vector, following / beta


def _dot(one: Floats, other: Floats) -> float:
    """A dot product without BLAS, whose threads would vary the rounding and slow the window."""
    return float(np.einsum("i,i", one, other))


def _second_eigenvector(
    matrix: Any, first: Floats, random_seed: int
) -> Generator[Step, None, tuple[Floats, bool]]:
    """The second eigenvector, and whether it converged.

    Lanczos runs twice, so that no basis is stored: once to find the vector's coordinates, and again
    to add it up.
    """
    from scipy.linalg import eigh_tridiagonal

    start = np.random.default_rng(random_seed).standard_normal(len(first))
    alphas, betas, half = [], [], (1 - _WEIGHING_SHARE) / 2
    for count, (_, alpha, beta) in enumerate(_lanczos(matrix, first, start), 1):
        alphas.append(alpha)
        betas.append(beta)
        if beta < _EXHAUSTED or count % _CHECK_EVERY == 0:
            top = (count - 1, count - 1)
            values, vectors = eigh_tridiagonal(alphas, betas[:-1], select="i", select_range=top)
            residual = beta * abs(vectors[-1, 0])
            converged = bool(residual <= max(_TOLERANCE * (1 - values[0]), _EXHAUSTED))
            if converged or count >= _MOST_ITERATIONS:
                break
        yield Step("Finding the eigenvector", _WEIGHING_SHARE + half * count / _MOST_ITERATIONS)
    result = np.zeros_like(start)
    for done, (vector, _, _) in enumerate(islice(_lanczos(matrix, first, start), count)):
        result += vectors[done, 0] * vector
        yield Step("Finding the eigenvector", _WEIGHING_SHARE + half * (1 + done / count))
    return result, converged


SPECTRAL = PeelMethod(
    "spectral",
    "Spectral",
    "Spectral",
    "For comparison. For cliques of 4 nodes or more, its curve is an estimate.",
    spectral_peel,
    bytes_an_edge=(140, 160),
)
