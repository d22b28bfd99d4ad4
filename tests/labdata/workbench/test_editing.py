"""A description's text keeps its comments and order through any edit."""

import re
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from labdata.description.editing import rewritten
from labdata.description.keys import dotted, steps_of, value_at, with_value
from tests.builders import EXAMPLE, EXTERIOR

TEXT = """# Unit 1, by the east wall
[specimen]
name = "J #1"   # as painted on it
joint = "interior"
column = { width = "400 mm", depth = "400 mm" }  # nominal

[specimen.beam]
depth = "450 mm"      # measured
lever_arm = "360 mm"  # from the drawings

[[gauges]]
name = "a"  # under the crack
demec = "H1"

# The next one was replaced.
[[gauges]]
name = "b"
demec = "H2"

[analysis]
exclude = [
  [10, 20],  # the pump stopped
]
"""
KEYS = [
    "specimen.name",
    "specimen.axial_load",
    "specimen.column.width",
    "specimen.column.bars.count",
    "specimen.beam.lever_arm",
    "specimen.beam.top_bars[1].count",
    "specimen.hoops.sets",
    "rig.loaded_at",
    "channels.force[1].sign",
    "panel.width",
    "analysis.exclude_runs",
    "directions.positive.ultimate",
    "key_points.negative.A.strain",
    "gauges[1].name",
    "gauges[1].bowing.span",
    "gauges[1]",
    "logs[1].sheet",
    "report.units",
]
VALUES = st.one_of(
    st.none(), st.text(max_size=8), st.integers(0, 9), st.booleans(), st.just([1, 2])
)


def edited(text, **changes):
    tables = tomllib.loads(text)
    for key, value in changes.items():
        tables = with_value(tables, steps_of(key), value)
    return rewritten(text, tables)


def test_a_changed_value_changes_only_its_own_line():
    after = edited(TEXT, **{"specimen.beam.depth": "460 mm"})
    assert after == TEXT.replace('"450 mm"', '"460 mm"')


def test_a_key_that_is_taken_out_leaves_its_comment():
    after = edited(TEXT, **{"specimen.beam.lever_arm": None, "gauges[1]": None})
    assert '# lever_arm = "360 mm"  # from the drawings' in after
    assert "# under the crack\n" in after
    assert '# The next one was replaced.\n[[gauges]]\nname = "b"' in after
    assert tomllib.loads(after)["gauges"] == [{"name": "b", "demec": "H2"}]


def test_a_list_grows_beside_its_comments():
    after = edited(TEXT, **{"analysis.exclude": [[10, 20], [30, 40]]})
    assert after.endswith("  [10, 20],  # the pump stopped\n  [30, 40],\n]\n")


def test_a_table_is_added_among_dotted_keys():
    after = edited('specimen.name = "J1"\nrig.p_delta = true\n', **{"specimen.hoops.sets": 2})
    assert tomllib.loads(after) == {
        "specimen": {"name": "J1", "hoops": {"sets": 2}},
        "rig": {"p_delta": True},
    }


def test_windows_line_endings_and_paths_are_kept_working():
    after = rewritten(
        '[[logs]]\r\npath = "day 1\\log.csv"\r\n',
        {"logs": [{"path": "day 1/log.csv"}], "rig": {"p_delta": True}},
    )
    assert after.count("\n") == after.count("\r\n")
    assert tomllib.loads(after) == {"logs": [{"path": "day 1/log.csv"}], "rig": {"p_delta": True}}


@pytest.mark.parametrize("key", ["gauges[2].bowing.span", "panel.diagonals[2][1].sign", "rig"])
def test_a_dotted_key_reads_back(key):
    assert dotted(steps_of(key)) == key


@pytest.mark.parametrize(
    "text", [TEXT, EXAMPLE.read_text("utf-8"), EXTERIOR.read_text("utf-8")], ids=["a", "b", "c"]
)
@settings(max_examples=25)
@given(changes=st.lists(st.tuples(st.sampled_from(KEYS), VALUES), min_size=1, max_size=4))
def test_any_edits_say_what_was_meant_and_keep_every_comment_in_order(text, changes):
    after = text
    for key, value in changes:
        value = None if key == "gauges[1]" else value
        after = edited(after, **{key: value})
        assert value is None or value_at(tomllib.loads(after), steps_of(key)) == value
    rest = after
    for comment in re.findall(r"(?:^|  )(# .*)", text, re.MULTILINE):
        _, found, rest = rest.partition(comment)
        assert found, comment
    tables = list(tomllib.loads(after))
    kept = [
        name
        for name in tomllib.loads(text)
        if name in tables and not any(k.startswith(name) and v is None for k, v in changes)
    ]
    assert [name for name in tables if name in kept] == kept
