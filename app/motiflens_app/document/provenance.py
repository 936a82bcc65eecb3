"""How a result came about, as the commands that give it again."""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace

from motiflens import Cluster
from motiflens.hyperball._settings import BallSettings
from motiflens.local._settings import Settings
from motiflens.peeling._settings import PeelSettings
from motiflens.triads._settings import TriadSettings

MethodSettings = Settings | PeelSettings | BallSettings | TriadSettings
Words = tuple[str, ...]
"""Options as `--flag` or `--name=value`. In a whole command, the subcommand comes before them."""

EDGE_OPTIONS = ("directed", "weight", "scale_weights", "time")


@dataclass(frozen=True)
class Command:
    """It names no GRAPH, so that it holds for the graph's file and for any project made of it."""

    words: Words = ()
    earlier: tuple[Words, ...] = ()  # each writes a cluster to its `file_of`, for those after it
    is_exact: bool = True  # not so if a run was stopped early: a command runs to its end

    def then(self, other: "Command") -> "Command":
        earlier = tuple(dict.fromkeys([*self.earlier, *other.earlier]))
        return Command((*self.words, *other.words), earlier, self.is_exact and other.is_exact)

    def plus(self, **values: object) -> "Command":
        return self.then(Command(options(**values)))

    def as_input(self, option: str, prefix: str = "") -> "Command":
        """The option by which another command takes this one's cluster."""
        words = options(**{option: prefix + file_of(self.words)})
        return Command(words, (*self.earlier, self.words), self.is_exact)


@dataclass(frozen=True)
class Origin:
    settings: MethodSettings
    extra: Command = Command()  # what neither the settings nor the cluster itself can tell

    def command(self, cluster: Cluster) -> Command:
        own = Command(_words(self, cluster), is_exact=cluster.final)
        return own.then(self.extra)


def options(**values: object) -> Words:
    """None and False are left out, and a list repeats its option."""
    words = []
    for name, given in values.items():
        flag = f"--{name.replace('_', '-')}"
        for value in given if isinstance(given, list) else [given]:
            if value is not None and value is not False:
                words.append(flag if value is True else f"{flag}={value}")
    return tuple(words)


def options_of(settings: MethodSettings, names: Iterable[str]) -> Words:
    return options(**{name: getattr(settings, name) for name in names})


def query_options(settings: Settings) -> Words:
    """All but the random seed."""
    names = ["method", "order", "cut", "alpha", "epsilon", *["delta"] * (settings.method == "tglc")]
    return options_of(settings, names)


def file_of(words: Words) -> str:
    """Named after its command, so that it replaces none of the user's files."""
    digest = hashlib.sha256("\0".join(words).encode(errors="replace")).hexdigest()
    return f"motiflens-{digest[:10]}.csv"


def tightened_origin(origin: Origin, before: Cluster) -> Origin:
    assert isinstance(origin.settings, Settings)
    extra = origin.extra.plus(tighten_from=before.size if _is_moved(before) else None)
    return Origin(replace(origin.settings, tighten=True), extra)


def _is_moved(cluster: Cluster) -> bool:
    return cluster._dips[:1] not in ((), (cluster.size,))


def _words(origin: Origin, cluster: Cluster) -> Words:
    settings = origin.settings
    if isinstance(settings, Settings):
        size = cluster.size if _is_moved(cluster) or origin.extra.words else None
        rest = options(random_seed=settings.random_seed, tighten=settings.tighten, size=size)
        return "cluster", *options(seed=cluster.seeds), *query_options(settings), *rest
    if isinstance(settings, PeelSettings):
        return "peel", *options(**asdict(settings))
    if isinstance(settings, BallSettings):
        size = cluster.size if cluster.size < len(cluster._sweep) else None
        ball = options(around=cluster.seeds, radius=int(cluster._sweep.scores[-1]), size=size)
        return "balls", *ball, *options_of(settings, EDGE_OPTIONS)
    return "triadic", *options(random_seed=settings.random_seed)
