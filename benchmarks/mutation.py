"""Change each number in the models' equations, and list the changes that no test notices.

    python -m benchmarks.mutation [--only TEXT] [--tests PATH...]

The tests run once, to learn which lines each reaches. Then each mutant runs in a forked process,
against the tests that reach its line, so it needs Linux or macOS. No file is changed. The status is
1 if a mutant survives that `mutation_equivalents.toml` does not explain.
"""

import argparse
import ast
import os
import signal
import sys
import time
import tomllib
from collections import defaultdict
from collections.abc import Generator, Iterator
from pathlib import Path
from types import FrameType, FunctionType, ModuleType
from typing import Any, NamedTuple

import pytest
from _pytest.runner import runtestprotocol

ROOT = Path(__file__).resolve().parents[1]
SOURCES = [
    *sorted((ROOT / "reduction" / "models").rglob("*.py")),
    *(ROOT / "reduction" / f"{name}.py" for name in ("indices", "section", "specimen")),
]
TESTS = ["tests/reduction/models", "tests/reduction/test_section.py"]
# These ask only that an answer is sound, whatever its value, and are slow.
UNHELPFUL = "not (seeded or extreme or arrays_give or help_gives or importing or only_joints)"
FACTOR = 1.1
PATIENCE = 10  # seconds, after which a mutant is taken to have broken a solver


class Mutant(NamedTuple):
    path: Path
    line: int
    column: int
    value: float
    text: str
    factor: float = FACTOR

    @property
    def module(self) -> str:
        return ".".join(self.path.relative_to(ROOT).with_suffix("").parts)

    @property
    def changed(self) -> float:
        return self.value if self.factor == 1 else self.value * self.factor


def mutants(path: Path) -> Iterator[Mutant]:
    """Every number but zero, a count or index, a whole 1, and what stands in a message."""
    source = path.read_text("utf-8")

    def numbers(node: ast.AST) -> Iterator[ast.Constant]:
        if isinstance(node, ast.Constant) and type(node.value) in (int, float):
            if node.value and repr(node.value) != "1":
                yield node
        elif isinstance(node, ast.Subscript):
            yield from numbers(node.value)
        elif not isinstance(node, ast.JoinedStr):
            for child in ast.iter_child_nodes(node):
                yield from numbers(child)

    for node in numbers(ast.parse(source)):
        assert isinstance(node.value, int | float)
        text = source.splitlines()[node.lineno - 1].strip()
        yield Mutant(path, node.lineno, node.col_offset, node.value, text)


def apply(mutant: Mutant) -> None:
    """Change the loaded module in place, so that those who imported from it see the change."""
    tree = ast.parse(mutant.path.read_text("utf-8"))
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and (node.lineno, node.col_offset) == mutant[1:3]:
            node.value = mutant.changed
    module = sys.modules[mutant.module]
    fresh = dict(vars(module))
    exec(compile(tree, mutant.path, "exec"), fresh)
    ours = [each for name, each in sys.modules.items() if name.startswith("reduction")]
    for name, old in list(vars(module).items()):
        if fresh[name] is not old and not _recode(old, fresh[name], module):
            for holder in ours:
                if vars(holder).get(name) is old and name != "MODELS":
                    setattr(holder, name, fresh[name])


def _recode(old: Any, new: Any, module: ModuleType) -> bool:
    """Give a function, or a class's methods, the new code. False for anything else."""
    if isinstance(old, property):
        return _recode(old.fget, new.fget, module)
    if isinstance(old, classmethod):
        return _recode(old.__func__, new.__func__, module)
    if isinstance(old, FunctionType):
        old.__defaults__, old.__kwdefaults__ = new.__defaults__, new.__kwdefaults__
        if old.__code__.co_filename == module.__file__:
            old.__code__ = new.__code__
        return True
    if isinstance(old, type):
        for name, member in vars(old).items():
            if name == "__new__" and isinstance(member, staticmethod):  # a named tuple's defaults
                _recode(member.__func__, vars(new)[name].__func__, module)
            elif name in vars(new):
                _recode(member, vars(new)[name], module)
        return True
    return False


class Mutation:
    """A plugin of pytest, which takes over once the tests have passed."""

    def __init__(self, chosen: list[Mutant]) -> None:
        self.chosen, self.survivors, self.finished = chosen, list[Mutant](), False
        self.reached: dict[pytest.Item, dict[str, set[int]]] = {}
        self.seconds: dict[pytest.Item, float] = {}

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item: pytest.Item) -> Generator[None, None, None]:
        if item in self.reached:
            return (yield)
        lines = self.reached[item] = defaultdict(set)
        files = {str(each.path) for each in self.chosen}

        def trace(frame: FrameType, *_: object) -> Any:
            if (name := frame.f_code.co_filename) not in files:
                return None
            lines[name].add(frame.f_lineno)
            return trace

        start = time.process_time()
        sys.settrace(trace)
        try:
            return (yield)
        finally:
            sys.settrace(None)
            self.seconds[item] = time.process_time() - start

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self, session: pytest.Session) -> Generator[None, Any, Any]:
        outcome = yield
        if not session.testsfailed:
            # Were loading a module again enough to fail a test, every mutant would seem caught.
            controls = {each.path: each._replace(factor=1) for each in self.chosen}
            for path, control in controls.items():
                assert self._survives(control), f"the tests fail on {path} when it is unchanged"
            self.survivors = [each for each in self.chosen if self._survives(each)]
            self.finished = True
        return outcome

    def _survives(self, mutant: Mutant) -> bool:
        lines = {item: self.reached[item][str(mutant.path)] for item in self.reached}
        # A line that no test reaches may be a table, which was read when its module was imported.
        items = [item for item in lines if mutant.line in lines[item]]
        items = items or [item for item in lines if lines[item]]
        if child := os.fork():
            return os.waitpid(child, 0)[1] == 0
        status = 1
        try:
            signal.alarm(PATIENCE)
            apply(mutant)
            for item in sorted(items, key=self.seconds.__getitem__):
                item.config.option.tbstyle = "no"
                if any(report.failed for report in runtestprotocol(item, log=False)):
                    break
            else:
                status = 0
        finally:
            os._exit(status)


def explained(mutant: Mutant, equivalents: list[dict[str, Any]]) -> bool:
    """Whether the number is a solver's setting, or cannot change an answer."""
    return any(
        mutant.module.endswith(each["module"])
        and each["text"] in mutant.text
        and mutant.value in each["values"]
        for each in equivalents
    )


def main() -> int:
    parser = argparse.ArgumentParser(description="A mutation test of the models' equations.")
    parser.add_argument("--only", nargs="+", default=[""], help="mutate paths with this text")
    parser.add_argument("--tests", nargs="+", default=TESTS)
    options = parser.parse_args()
    listed = Path(__file__).with_name("mutation_equivalents.toml").read_text("utf-8")
    equivalents = tomllib.loads(listed)["equivalents"]
    paths = [path for path in SOURCES if any(text in str(path) for text in options.only)]
    every = [each for path in paths for each in mutants(path)]
    run = Mutation([each for each in every if not explained(each, equivalents)])
    pytest.main(["-q", "-x", "-p", "no:cacheprovider", "-k", UNHELPFUL, *options.tests], [run])
    if not run.finished:
        print("The tests must pass before anything is changed.")
        return 2
    for each in run.survivors:
        print(f"{each.path.relative_to(ROOT)}:{each.line}: {each.value:g} survives: {each.text}")
    print(
        f"{len(run.chosen) - len(run.survivors)} of {len(run.chosen)} changes of {FACTOR - 1:.0%} "
        f"were caught. {len(every) - len(run.chosen)} numbers are listed as equivalent."
    )
    return 1 if run.survivors else 0


if __name__ == "__main__":
    sys.exit(main())
