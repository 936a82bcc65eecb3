"""The composition root: builds one window's models and features, and connects them."""

from dataclasses import fields
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from motiflens.io import ProjectFile
from motiflens_app.document.asking.modules import ModuleFinder
from motiflens_app.document.asking.motif_choice import MotifChoice
from motiflens_app.document.asking.pasted_seeds import SeedPaster
from motiflens_app.document.asking.query import SeededQuery
from motiflens_app.document.asking.questions import Questions
from motiflens_app.document.clusters.current import CurrentCluster
from motiflens_app.document.clusters.details import cluster_details
from motiflens_app.document.clusters.explanation import ClusterExplanation
from motiflens_app.document.clusters.hand_edits import ClusterEditor
from motiflens_app.document.clusters.kept import KeptClusters
from motiflens_app.document.clusters.kept_names import KeptNamer
from motiflens_app.document.filters.editor import FilterEditor
from motiflens_app.document.inputs.ground_truth import GroundTruth
from motiflens_app.document.inputs.labels import NodeLabels
from motiflens_app.document.inputs.sets import SetFiles
from motiflens_app.document.inputs.style import Styling
from motiflens_app.document.look.appearance import Appearance
from motiflens_app.document.look.focus import Focus
from motiflens_app.document.look.node_moves import NodeMover
from motiflens_app.document.opened.columns import NodeColumns
from motiflens_app.document.opened.document import Document
from motiflens_app.document.preferences import Preferences
from motiflens_app.document.selection.node_list import NodeList
from motiflens_app.document.selection.pointed_edge import PointedEdge
from motiflens_app.document.selection.pointed_instances import pointed_instances
from motiflens_app.document.selection.selection import Selection
from motiflens_app.document.session.history import History
from motiflens_app.document.session.keeper import SessionKeeper
from motiflens_app.document.session.session import Session
from motiflens_app.features.base import SharedModels, build_features
from motiflens_app.jobs.messages import Messages
from motiflens_app.jobs.runner import JobRunner
from motiflens_app.jobs.write_queue import WriteQueue
from motiflens_app.project.command_copier import CommandCopier
from motiflens_app.project.exports import Exports
from motiflens_app.project.file_dialogs import FileDialogs
from motiflens_app.project.lifecycle import ProjectLifecycle
from motiflens_app.project.recovery import Recovery
from motiflens_app.project.save_prompts import SavePrompts
from motiflens_app.project.saving import Saving
from motiflens_app.project.session_file import session_of_project
from motiflens_app.shell.caches import Caches


class Workspace(QObject):
    """Everything in a window but its frame. Only the window and the launch code know this class.

    Models hear a signal in the order in which they were made, and so before the views do.
    """

    def __init__(self, window: QWidget | None, preferences: Preferences) -> None:
        """`window` is the parent of the dialogs. The models need none, and are tested without."""
        super().__init__(window)
        self.preferences = preferences
        self.jobs = jobs = JobRunner(self)
        self.messages = messages = Messages(self)
        self.write_queue = WriteQueue(jobs)
        self.caches = Caches(jobs, messages)
        jobs.failed.connect(messages.warned)

        self.document = document = Document(jobs, self.read_session)
        self.columns = columns = NodeColumns(jobs, document)
        self.styling = styling = Styling(document, columns)
        self.current = current = CurrentCluster(jobs, document)
        self.query = query = SeededQuery(document, current)
        self.labels = labels = NodeLabels(document, columns, styling)
        self.sets = sets = SetFiles(jobs, messages, document)
        self.explanation = ClusterExplanation(jobs, document, current, sets, labels)
        self.kept = kept = KeptClusters(document, columns, current, self.explanation)
        self.editor = ClusterEditor(jobs, current, kept)
        self.truth = truth = GroundTruth(jobs, document, columns)
        self.details = cluster_details(jobs, current, truth)
        self.selection = selection = Selection(document)
        self.questions = questions = Questions(document, current, query, selection, messages)
        self.focus = focus = Focus(jobs, document, current, kept, preferences)
        self.appearance = look = Appearance(
            jobs, document, columns, styling, questions, focus, preferences
        )
        self.mover = NodeMover(document.layout, focus)
        self.node_list = NodeList(jobs, document, styling, selection)
        self.paster = SeedPaster(jobs, document, query)
        self.modules = ModuleFinder(jobs, messages, document, current, query, kept)
        self.filters = FilterEditor(jobs, document)
        self.pointed_edge = PointedEdge(jobs, document)
        self.instances = pointed_instances(jobs, current, selection)
        self.motifs = motifs = MotifChoice(jobs, document, query, self.caches.is_compiling)

        self.keeper = keeper = SessionKeeper(
            document, current, query, kept, sets, truth, styling, questions, look, focus, motifs
        )
        self.history = history = History(keeper)
        self.saving = saving = Saving(self.write_queue, keeper, history)
        self.recovery = Recovery(jobs, keeper, saving)
        self.dialogs = dialogs = FileDialogs(window, preferences)
        self.prompts = SavePrompts(window, dialogs, saving, kept)
        self.lifecycle = ProjectLifecycle(
            keeper, self.read_session, history, saving, self.recovery, preferences, messages
        )
        self.lifecycle.may_replace = partial(self.prompts.confirm, "opening another graph")
        KeptNamer(jobs, document, kept, sets, labels)
        self.exports = Exports(
            self.write_queue, messages, dialogs, preferences, document, columns, saving, kept, focus
        )
        self.command_copier = CommandCopier(messages, document, truth, saving, self.prompts)
        saving.saved.connect(lambda path: messages.reported.emit(f"Saved {path}."))

        models = vars(self) | {"warm_up": self.caches.warm_up_job}
        self.features = build_features(
            SharedModels(**{it.name: models[it.name] for it in fields(SharedModels)})
        )
        keeper.features.update((name, it) for name, it in self.features.items() if it.State)

    def read_session(self, project: ProjectFile) -> Session:
        """Read and check a project's session. This changes nothing, so a worker may do it."""
        states = {name: it.State for name, it in self.features.items() if it.State}
        return session_of_project(project, states, [it.key for it in self.questions.all])

    def close(self, *, keep_unsaved: bool) -> None:
        """End all jobs and finish writing. `keep_unsaved` leaves a recovery copy."""
        if self.jobs.closed:
            return
        self.jobs.close()
        self.write_queue.close()
        self.preferences.close()
        self.recovery.close(keep=keep_unsaved)
