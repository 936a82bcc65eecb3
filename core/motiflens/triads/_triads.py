"""The result of a comparison."""

from dataclasses import dataclass

from motiflens.graph import View
from motiflens.results import Cover
from motiflens.runtime import Floats, InputError, Int64s, counted, listed, one_of, quoted


@dataclass(frozen=True, eq=False, repr=False)
class Triads:
    """Each group's mean coefficients. Arrays follow `groups`, empty until those are made."""

    _view: View
    _groups: Cover
    coefficients: tuple[str, ...]
    _values: Floats  # by estimate, low or high; group; and coefficient
    samples: int = 0  # the edges behind the estimates; none if exact
    is_exact: bool = False
    q: tuple[float, ...] = ()  # for each coefficient, once it is tuned
    progress: float = 0.0
    final: bool = False
    seconds: float = 0.0  # spent in the method, not between its snapshots
    notes: tuple[str, ...] = ()

    @property
    def groups(self) -> list[str]:
        return self._groups.names.to_list()

    @property
    def sizes(self) -> Int64s:
        return self._groups.sizes

    def members(self, group: str) -> list[str]:
        nodes = self._groups.members(group_number(self._groups, group))
        return self._view.listed_ids(nodes)

    def estimates(self, coefficient: str = "clustering") -> Floats:
        """NaN in an early snapshot, where nothing is known yet."""
        return self._values[0, :, self._column(coefficient)]

    def interval(self, coefficient: str = "clustering") -> tuple[Floats, Floats]:
        """Low and high ends. With a chance of 1 - eta, all hold in all of a run's snapshots."""
        column = self._column(coefficient)
        return self._values[1, :, column], self._values[2, :, column]

    def __repr__(self) -> str:
        return f"<Triadic coefficients of {counted(len(self._groups), 'group')}>"

    def _column(self, coefficient: str) -> int:
        return self.coefficients.index(one_of("coefficient", coefficient, self.coefficients))


def group_number(groups: Cover, name: str) -> int:
    number = groups.names.index_of(str(name))
    if number is None:
        known = listed(groups.names.to_list(), most=8)
        raise InputError(f"No group is called {quoted(str(name))}. There are: {known}.")
    return number


def groups_of(triads: Triads) -> Cover:
    """The groups that are compared. All snapshots of a run that have groups share them."""
    return triads._groups


def values_of(triads: Triads) -> Floats:
    """Indexed by estimate, low end or high end; then by group; then by coefficient."""
    return triads._values


def compared_view(triads: Triads) -> View:
    """The view whose groups are compared."""
    return triads._view
