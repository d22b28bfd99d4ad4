"""What happens to a test that needs something which is not there."""

import os
from importlib.util import find_spec

import pytest


def missing(reason):
    """Skip the test. With any value of CI, fail it, so that nothing goes untested unseen."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def need_docs_extra(*modules):
    if absent := [name for name in modules if not find_spec(name)]:
        missing(f'{", ".join(absent)} cannot be imported; run pip install ".[docs]"')
