"""MATLAB's and numpy's arrays, and the numbers in workbooks."""

import contextlib
import io
import random
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pytest
import xlwt
from scipy import sparse
from scipy.io import savemat

import motiflens as ml
from damage import FUZZ_ROUNDS, mutated
from motiflens import InputError, read

KNOWN = nx.karate_club_graph()
MATRIX = nx.to_scipy_sparse_array(KNOWN)
ROWS = np.array(list(KNOWN.edges(data="weight")))
PARTS = {f"adj_{it}": getattr(MATRIX, it) for it in ("data", "indices", "indptr", "shape")}
WRITERS = {
    "sparse.mat": lambda to: savemat(to, {"A": MATRIX, "xy": np.ones((34, 2)) / 2}),
    "struct.mat": lambda to: savemat(to, {"Problem": {"A": MATRIX}}, do_compression=True),
    "old.mat": lambda to: savemat(to, {"M": MATRIX.toarray().astype(float)}, format="4"),
    "sparse.npz": lambda to: sparse.save_npz(to, MATRIX),
    "parts.npz": lambda to: np.savez(to, **PARTS, names=np.array([{}])),
    "dense.npy": lambda to: np.save(to, MATRIX.toarray().astype(">f4")),
    "list.npy": lambda to: np.save(to, ROWS),
    "index.npz": lambda to: np.savez(to, x=np.ones((34, 5)), edge_index=ROWS.T),
}


def content_of(writer):
    writer(content := io.BytesIO())
    return content.getvalue()


def strengths(graph):
    return list(ml.balls(graph, radius=0, weight="weight").values("edges", 0))


@pytest.mark.parametrize("name", WRITERS)
def test_every_layout_gives_the_graph(write, name):
    graph, first = read(write(content_of(WRITERS[name]), name)), int(name.endswith(".mat"))
    assert graph.ids() == [str(node + first) for node in KNOWN]
    assert strengths(graph) == [weight for _, weight in KNOWN.degree(weight="weight")]


def test_values_for_each_node_become_attributes(tmp_path):
    info, names = np.arange(34 * 7).reshape(34, 7), np.array([f"n{at}" for at in KNOWN], object)
    savemat(path := tmp_path / "a.mat", {"A": MATRIX, "local_info": info, "names": names})
    graph = read(path)
    assert (graph.attribute("status")[:2], graph.attribute("dorm")[0]) == ([None, "7"], "4")
    assert graph.neighbours("n11") == ["1"]


def test_a_choice_of_arrays_and_two_modes(tmp_path):
    np.savez(path := tmp_path / "a.npz", one=np.ones((4, 4)), two=np.eye(5), wide=np.ones((4, 6)))
    with pytest.raises(InputError, match=r'"one", "two", "wide". Choose one with --member'):
        read(path)
    assert read(path, member="one").edge_count == 6
    with pytest.raises(InputError, match="--two-mode"):
        read(path, member="wide")
    assert read(path, member="wide", two_mode=True).edge_count == 24


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


def test_no_pickle_is_loaded_and_no_bomb_unpacked(tmp_path, monkeypatch):
    np.save(path := tmp_path / "a.npy", np.array([Trap(tmp_path / "sprung")]))
    with pytest.raises(InputError, match="pickle"):
        read(path)
    assert not (tmp_path / "sprung").exists()
    monkeypatch.setattr("motiflens.io._limits.FREE_EXPANSION", 1 << 20)
    savemat(tmp_path / "a.mat", {"A": np.zeros((999, 999))}, do_compression=True)
    np.savez_compressed(tmp_path / "a.npz", np.zeros((999, 999)))
    for name in ("a.mat", "a.npz"):
        with pytest.raises(InputError, match="unpacks to"):
            read(tmp_path / name)


@pytest.mark.parametrize("name", ["sparse.mat", "parts.npz", "list.npy"])
def test_damaged_arrays_give_a_graph_or_a_message(write, name):
    chance, whole = random.Random(name), content_of(WRITERS[name])
    for _ in range(FUZZ_ROUNDS // 30):  # each starts a process
        with contextlib.suppress(InputError):
            ids = read(write(mutated(whole, chance), name)).ids()
            assert len(set(ids)) == len(ids) > 0


CELLS = [["source", "target", "weight"], ["007", 7, 3e-12], [7, "1.10", 0.1234567890123]]


def as_xlsx(to):
    book = openpyxl.Workbook()
    for row in CELLS:
        book.active.append(row)
    book.save(to)


def as_xls(to):
    sheet = (book := xlwt.Workbook()).add_sheet("Edges")
    for row, column in np.ndindex(3, 3):
        sheet.write(row, column, CELLS[row][column])
    book.save(to)


def as_ods(to):
    def cell(value):
        kind = (
            'office:value-type="string"'
            if isinstance(value, str)
            else f'office:value-type="float" office:value="{value}"'
        )
        return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"

    rows = "".join(f"<table:table-row>{''.join(map(cell, it))}</table:table-row>" for it in CELLS)
    table = f'<table:table table:name="Edges">{rows}</table:table>'
    with zipfile.ZipFile(to, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content>{table}</office:document-content>"
        )


@pytest.mark.parametrize("writer", [as_xlsx, as_xls, as_ods])
def test_a_workbooks_numbers_are_kept_exactly(write, writer):
    known = read(write(content_of(writer), "book")).to_networkx()
    assert (known["007"]["7"]["weight"], known["7"]["1.10"]["weight"]) == (3e-12, 0.1234567890123)
