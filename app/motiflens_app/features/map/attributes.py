"""A map's levels as node attributes, so that they can colour, filter and be exported."""

from motiflens import Map
from motiflens.graph import ComputedColumn
from motiflens.results import level_columns
from motiflens_app.document.opened.document import Document
from motiflens_app.jobs.runner import Job, JobRunner


class LevelAttributes:
    """Makes the attributes on a worker, once for each map."""

    def __init__(self, jobs: JobRunner, document: Document) -> None:
        self._document = document
        self._levels: object = None  # those that the attributes were last made from
        self._job: Job[list[ComputedColumn]] = Job(jobs, document.annotate)

    def follow(self, found: Map) -> None:
        """Use the document's map, unless the view is filtered by the levels of a map before."""
        document = self._document
        if self._levels is document.levels:
            return
        self._levels, nodes = document.levels, document.view.nodes
        known = {id(column.classes) for column in nodes.computed.values()}
        is_known = all(id(numbers) in known for numbers in document.levels)
        if not (is_known or any(it.column in nodes.computed for it in document.view.filters.nodes)):
            taken = {*document.view.dataset.nodes.attributes}
            tested = {
                name: it for name, it in nodes.computed.items() if name in document.filtered_by
            }
            self._job.start(lambda: [level_columns(found, taken, tested)])

    def stop(self) -> None:
        self._job.stop()
        self._levels = None
