"""A map's levels as node columns, so that they can colour, filter and be exported."""

from motiflens.graph import ComputedColumn
from motiflens.results import level_columns
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.features.map.model import MapQuestion
from motiflens_app.jobs.derived import Derived, Inputs
from motiflens_app.jobs.runner import JobRunner


def publish_levels(
    jobs: JobRunner, document: Document, columns: NodeColumns, question: MapQuestion
) -> None:
    """Keep the columns equal to the map on show, unless a filter tests the levels of one before."""

    def inputs() -> Inputs:
        if not (question.active and question.mapper.is_whole):
            return None
        is_tested = any(not it.origin.is_measure for it in document.view.tested)
        return None if is_tested else (question.mapper.whole,)

    def publish() -> None:
        known = {it.checksum for it in document.view.computed}
        if (levels := made.value) is not None and not {it.checksum for it in levels} <= known:
            columns.publish(levels, replaces=lambda name: name.startswith("level_"))

    changes = question.mapper.changed, question.active_changed
    made: Derived[list[ComputedColumn]] = Derived(jobs, inputs, level_columns, changes)
    made.arrived.connect(publish)
