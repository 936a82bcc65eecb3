"""Filtering a window, and reading what it then shows."""

import motiflens
from motiflens.graph.filters._conditions import parse_filters


def keep(user, edges=(), nodes=()):
    document = user.workspace.document
    document.show_view(document.view.filtered(parse_filters(document.view.dataset, edges, nodes)))
    user.settle_unpainted()


def shown(user):
    return motiflens.Graph(user.workspace.document.view)


def pairs(rows):
    return {frozenset(row[:2]) for row in rows}


def drawn_edges(user):
    scene, ids = user.canvas.frame.request.drawing.scene, user.workspace.document.view.nodes.ids
    return {frozenset(ids.gather(scene.nodes[edge])) for edge in scene.edges}


def start_from(user, node):
    user.click_node(node)
    user.settle_unpainted()
    user.workspace.focus.want(False)
