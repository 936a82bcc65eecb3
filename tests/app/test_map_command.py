"""`motiflens map`."""

import csv
import json

import networkx as nx

import motiflens
from land import (
    REGIONS,
)
from motiflens_app import cli


def test_the_command_maps_lists_explains_and_writes(land_files, tmp_path, capsys):
    def run(*more):
        status = cli.run(
            ["map", str(land_files[0]), "--nodes", str(land_files[1]), *map(str, more)]
        )
        return status, *capsys.readouterr()

    found = motiflens.map_graph(motiflens.read(land_files[0], nodes=land_files[1]), random_seed=2)
    paths = [tmp_path / name for name in ("nodes.csv", "communities.csv", "all.gexf")]
    _, out, _ = run("--json", "--random-seed", 2, "--level", 1, "--explain", "-o", paths[0])
    record = json.loads(out)
    assert (record["levels"], record["default_level"]) == (found.levels, found.default_level)
    assert sorted(one["name"] for one in record["communities"]) == sorted(REGIONS)
    assert paths[0].read_text() == found.to_frame().write_csv()
    assert "(default)" in run("--reruns", 1, "--communities", paths[1], "-o", paths[2])[1]
    rows = list(csv.DictReader(paths[1].read_text().splitlines()))
    assert [(row["size"], row["steadiness"]) for row in rows[:4]] == [("60", "1.0")] * 4
    assert sorted(row["name"] for row in rows[:4]) == sorted(REGIONS)
    assert len({number for _, number in nx.read_gexf(paths[2]).nodes(data="level_1")}) == 6
    for more, cause in (
        (["--level", 9], "level must be from 1"),
        (["--community", 999], "community must be from 1"),
        (["--tighten"], "needs --community"),
        (["-o", paths[0], "--communities", paths[0]], "cannot both be written"),
    ):
        status, _, error = run(*more)
        assert (status, cause in error) == (2, True)


def test_a_column_without_a_header_names_classes(land_files, write, run):
    classes = write("".join(f"{u} {u // 60}\n" for u in range(240)), "labels.txt")
    _, out, _ = run("map", land_files[0], "--nodes", classes, "--level", 1, "--explain", "--json")
    names = [one["name"] for one in json.loads(out)["communities"]]
    assert sorted(names) == [f"class {number}" for number in range(4)]


def test_the_summary_explains_only_the_communities_that_it_prints(land_files, run, monkeypatch):
    made, community = [], motiflens.Map.community
    monkeypatch.setattr(motiflens.Map, "community", lambda *it: made.append(it) or community(*it))
    _, out, _ = run("map", land_files[0], "--nodes", land_files[1], "--explain")
    assert len(made) == sum(map(out.count, REGIONS)) == 15
