"""The public inputs that MotifLens is known not to read rightly yet.

`unread.txt` has a line for each: its file, and any options. The list may only shrink.
"""

from pathlib import Path

import pytest

KNOWN = set(Path(__file__).with_name("unread.txt").read_text("utf-8").splitlines())


def expect_only_known(outcomes):
    """Given whether each input was read rightly, fail on any surprise, good or bad.

    The test counts as an expected failure for as long as some are wrong.
    """
    wrong = {name for name, is_right in outcomes.items() if not is_right}
    assert outcomes
    assert sorted(wrong) == sorted(KNOWN & outcomes.keys())
    if wrong:
        pytest.xfail(f"{len(wrong)} of {len(outcomes)} are known to be misread: tests/unread.txt")
