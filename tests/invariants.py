"""What must hold of a window, whatever its user has done."""

import math

import networkx as nx
import numpy as np
import pytest

import motiflens
import reference
import sessions
from motiflens.graph import has_direction
from motiflens.graph.views._exported_edges import edge_weights
from motiflens.hyperball._balls import ball_table
from motiflens.local.methods._diffusion import QuerySettings
from motiflens.motifs import CLIQUES
from motiflens.results import levels_of
from motiflens.results._cluster import part_size, seed_nodes, sweep_of
from motiflens.runtime import flags_at
from motiflens.triads._triads import compared_view
from motiflens_app.document.opened.loading import Occasion

MOST_WORK = 20_000_000  # tuples of neighbours round a cluster, for brute force to take seconds


class KeptWatch:
    """Notices when a kept cluster goes, unless the user removed, undid or discarded it."""

    def __init__(self, user):
        self._workspace, self._kept = user.workspace, user.workspace.kept.items
        self._is_excused = self._may_discard = self._was_unsaved = False
        for action in (user.actions.undo, user.actions.redo, user.window.kept.remove):
            action.triggered.connect(self._excuse)
        self._replace, user.workspace.document.replace = (
            user.workspace.document.replace,
            self._note_replacing,
        )
        user.workspace.document.graph_opened.connect(self._note_opening)

    def allow_discarding(self):
        self._may_discard = True

    def _excuse(self):
        self._is_excused = True

    def _note_replacing(self, *arguments):
        """By the time of `graph_closing`, some models have already let go of their work."""
        self._was_unsaved = self._workspace.saving.is_unsaved
        self._replace(*arguments)

    def _note_opening(self):
        occasion = self._workspace.document.occasion
        if occasion in (Occasion.NEW, Occasion.PROJECT):
            assert self._may_discard or not self._was_unsaved
        self._is_excused |= occasion is not Occasion.NODE_TABLE

    def check(self):
        before, self._kept = self._kept, self._workspace.kept.items
        if not self._is_excused:
            assert len(self._kept) >= len(before)
            for old, new in zip(before, self._kept, strict=False):
                is_edited = new.provenance.edits is not None
                assert is_edited or np.array_equal(old.members, new.members)
                assert (old.colour, old.visible) == (new.colour, new.visible)
        self._is_excused = self._may_discard = False


def check_saving(user, path):
    """At any moment, the session can be saved, and is read back equal."""
    session = user.workspace.keeper.now()
    sessions.assert_equal(sessions.through_a_file(user.workspace, session, path), session)


def check_belonging(user):
    """Whatever is running, nothing on show is of another graph or of other seeds."""
    workspace, found = user.workspace, user.seeds.found
    results = [
        workspace.current.cluster,
        *(one.cluster for one in workspace.kept.items),
        *(() if found is None else found.clusters.by_name.values()),
    ]
    balls, triads, peel = (
        user.heatmap.balls,
        user.comparison.triads,
        user.split.peel,
    )
    views = [
        *(sweep_of(one).view for one in results if one is not None),
        balls and ball_table(balls).view,
        triads and compared_view(triads),
        peel and peel.peeling._view,
    ]
    assert all(
        view.dataset is workspace.document.view.dataset for view in views if view is not None
    )
    shown = workspace.document.shown
    for view in filter(None, views[-3:]):
        assert view.whole.weighted(None) == shown.view.weighted(None)
    assert all(map(shown.shows, workspace.selection.selected))
    if workspace.current.cluster is not None:
        assert set(seed_nodes(workspace.current.cluster).tolist()) == set(workspace.current.seeds)


def check_at_rest(user):
    """Once nothing runs, all agrees. Returns the kinds of result that were checked."""
    workspace, cluster, shown = user.workspace, user.cluster, user.workspace.document.view
    assert workspace.document.wanted_view is shown
    if shown.description:
        assert user.window.view_bar.isVisible()
    if (drawing := workspace.document.layout.drawing) is not None:
        assert len(drawing.scene.edges) == shown.edge_count
        isolated = shown.present_count - np.count_nonzero(shown.adjacency.degrees())
        is_hidden = shown.edge_count > 0 and not workspace.document.layout.shows_isolated
        drawn = len(drawing.scene.drawn(drawing.scene.nodes))
        assert drawn == shown.present_count - (isolated if is_hidden else 0)

    if user.split.active and user.split.peel is not None:
        assert user.split.peel.request == user.split.request
    if user.heatmap.active and user.heatmap.balls and user.heatmap.balls.final:
        view = user.heatmap.shading.options
        assert (view.measure, view.radius) == (
            user.heatmap.measure,
            user.heatmap.radius,
        )
    if (found := user.features["map"].question.mapper.map) is not None:
        assert found._view == shown
        assert all((it.numbers >= 0).sum() == shown.present_count for it in levels_of(found))
    if (frame := user.canvas.frame) is not None and user.window.canvases.stage is None:
        is_whole = user.canvas is user.window.canvases.overview
        drawing = workspace.document.layout.drawing if is_whole else workspace.focus.closeup.drawing
        assert frame.request.drawing.positions is drawing.positions
        assert frame.request.drawing.scene is drawing.scene
    if cluster is None:
        return []
    assert f"{cluster.size:,} node" in user.window.result.headline.text()
    graph = motiflens.Graph(sweep_of(cluster).view)
    is_foreign = workspace.current.is_from_another_view
    assert ("another view" in user.window.result.notes.text()) == is_foreign
    provenance = workspace.current.provenance
    if (
        isinstance(provenance.settings, QuerySettings)
        and cluster.final
        and not provenance.settings.tighten
        and provenance.edits is None
        and provenance.extra.is_exact
    ):
        again = motiflens.cluster(graph, cluster.seeds, **provenance.settings.arguments())
        assert again.at(cluster.size).members == cluster.members
    return check_by_definition(cluster)


def check_by_definition(cluster):
    """Count the cut and volume by brute force. Returns the kinds of result that this checked."""
    view, motif, members = sweep_of(cluster).view, sweep_of(cluster).motif, nodes_of(cluster)
    near, (starts, ends) = members, view.adjacency
    for _ in range(1 if motif in CLIQUES or cluster.order == 3 else 2):
        near = np.union1d(near, np.concatenate([ends[starts[u] : starts[u + 1]] for u in near]))
        if (
            len(near) > 5000
            or (view.adjacency.degrees(near) ** (cluster.order - 1.0)).sum() > MOST_WORK
        ):
            return []
    if cluster.order > 5:
        return []
    ends = [near[it] for it in view.adjacency.edges_among(near)]
    plain = nx.Graph()
    weights = edge_weights(view, *ends) if cluster.weight else np.ones(len(ends[0]))
    plain.add_weighted_edges_from(zip(*(it.tolist() for it in (*ends, weights)), strict=True))
    if motif in CLIQUES:
        kind, found = "clique", reference.cliques(plain, cluster.order)
    elif motif.is_directed:
        kind, found = "directed", reference.instances(arrows(view, near), motif.name)
    else:
        kind, found = motif.name, reference.instances(plain, motif.name)
    inside = set(members.tolist())
    weighed = [
        (len(one & inside), reference.intensity(plain, one) if cluster.weight else 1)
        for one in found
    ]
    cut = math.fsum(weight for count, weight in weighed if 0 < count < cluster.order)
    volume = math.fsum(count * weight for count, weight in weighed)
    assert (cluster.cut, cluster.volume) == pytest.approx((cut, volume)), (motif.name, view)
    traits = {
        "weighted": cluster.weight,
        "filtered": view.filters,
        "part": part_size(cluster),
        "cached": view.dataset.reference,
    }
    return [kind, *(name for name, has in traits.items() if has)]


def nodes_of(cluster):
    return np.array(list(map(sweep_of(cluster).view.nodes.index, cluster.members)))


def arrows(view, nodes):
    """The view's rows among these nodes, as a directed graph."""
    edges = view.dataset.edge_list
    if not has_direction(view):
        ends = (nodes[it].tolist() for it in view.adjacency.edges_among(nodes))
        return nx.Graph(list(zip(*ends, strict=True))).to_directed()
    rows = view.rows_among(flags_at(nodes, view.node_count))
    pairs = np.column_stack([edges.tails[rows], edges.heads[rows]])
    back = pairs[:0] if edges.data.both_ways is None else pairs[edges.data.both_ways[rows]]
    return nx.DiGraph(list(map(tuple, np.vstack([pairs, back[:, ::-1]]).tolist())))
