"""A program written against a release keeps working."""

import inspect
import pickle
from pathlib import Path

import motiflens
from public import surface


def test_the_public_surface_is_the_promised_one():
    """Lines may be added to the record. None may change or go, and none may be newly required."""
    promised = Path(__file__).parents[1].joinpath("public.txt").read_text().splitlines()
    assert sorted(surface()) == sorted(promised)


def test_a_call_made_from_its_stream_looks_like_any_other():
    assert pickle.loads(pickle.dumps(motiflens.peel)) is motiflens.peel
    assert inspect.signature(motiflens.peel).return_annotation is motiflens.Cluster
    assert "best-separated" in motiflens.peel.__doc__
