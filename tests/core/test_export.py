import csv

import networkx as nx
import pytest

import motiflens
import reference


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_one_row_a_member_with_its_attributes(tmp_path):
    source = nx.karate_club_graph()
    graph = motiflens.from_networkx(source)
    found = [motiflens.cluster(graph, [0, 1]), motiflens.cluster(graph, 33)]
    motiflens.write_csv(found, tmp_path / "out.csv")
    written = rows(tmp_path / "out.csv")
    assert list(written[0]) == [
        "cluster", "node", "rank", "score", "is_seed", "method", "conductance", "order", "club",
    ]  # fmt: skip
    assert [row["node"] for row in written] == found[0].members + found[1].members
    assert {row["node"] for row in written if row["is_seed"] == "true"} == {"0", "1", "33"}
    assert all(row["club"] == source.nodes[int(row["node"])]["club"] for row in written)
    assert (written[-1]["cluster"], int(written[-1]["rank"])) == ("2", found[1].size)
    assert float(written[-1]["conductance"]) == found[1].conductance


def test_text_stays_text(tmp_path):
    source = nx.complete_graph(["=1+1", "-5", 'Zoë, "Z"\nline'])
    nx.set_node_attributes(source, "@cmd", "rank")
    found = motiflens.cluster(motiflens.from_networkx(source), "-5")
    motiflens.write_csv({"+name": found}, tmp_path / "out.csv")
    written = rows(tmp_path / "out.csv")
    assert {row["node"] for row in written} == {"'=1+1", "-5", 'Zoë, "Z"\nline'}
    assert (written[0]["cluster"], written[0]["rank"], written[0]["node_rank"]) == (
        "'+name",
        "1",
        "'@cmd",
    )
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_a_provisional_conductance_is_settled_before_it_is_written(tmp_path):
    source = nx.karate_club_graph()
    graph = motiflens.from_networkx(source)
    early = next(motiflens.stream_cluster(graph, 0, method="tglc", epsilon=0.05)).at(25)
    assert early.provisional
    motiflens.write_csv(early, tmp_path / "out.csv")
    expected = reference.measures(reference.cliques(source, 3), early.members)[2]
    assert float(rows(tmp_path / "out.csv")[0]["conductance"]) == expected


def test_a_failed_write_leaves_the_old_file(write, monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    path = write("old", "out.csv")
    found = motiflens.cluster(motiflens.from_edges([(1, 2)]), 1)
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(motiflens.InputError, match="No space left"):
        motiflens.write_csv(found, path)
    assert [(one.name, one.read_text()) for one in path.parent.iterdir()] == [("out.csv", "old")]
