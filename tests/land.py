"""A planted map of four regions, and what a user sees of it in the window."""

import itertools
import random

import networkx as nx
from PySide6.QtCore import QPointF, Qt

LEFT = Qt.MouseButton.LeftButton


REGIONS = "North", "<b>South</b>", "East & Co", "West"


def planted():
    """Four regions of five groups of twelve nodes, a pair apart, and an isolated node."""
    chance, pairs = random.Random(1), itertools.combinations(range(240), 2)
    rates = (
        (u, v, 0.85 if u // 12 == v // 12 else 0.09 if u // 60 == v // 60 else 0.004)
        for u, v in pairs
    )
    return nx.Graph(
        [*((u, v) for u, v, rate in rates if chance.random() < rate), (240, 241), (242, 242)]
    )


SOURCE = planted()


def the_map(user):
    return user.features["map"].question.mapper.map


def crumbs(user):
    return [one.text() for one in user.features["map"].bar.crumbs if one.isVisible()]


def listed(user, column=0):
    rows = user.page("map").table.rows
    return [rows.text(row, column) for row in range(rows.rowCount())]


def members(user):
    return set(map(int, user.cluster.members))


def double_click(user, widget, at):
    user.click(widget, at)
    user.qtbot.mouseDClick(widget, LEFT, pos=at)
    user.settle()


def row_of(user, row):
    table = user.page("map").table
    return table.viewport(), table.visualRect(table.rows.index(row, 0)).center()


def disc_of(user, node_id):
    shapes = user.features["map"].stage.shapes()
    number = shapes.coloured.level.numbers[user.node(node_id)]
    return QPointF(*shapes.centres[shapes.summary.communities.tolist().index(number)]).toPoint()
