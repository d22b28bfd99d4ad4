"""A column of the entries, or arithmetic on columns such as 1 - eccentricity / column_width."""

import ast
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from labdata.database.entry import Entry
from labdata.database.exporting import own_headings
from labdata.database.fields import FIELDS, as_key, field_named
from labdata.errors import InputError, nearest
from readers.tables.headings import split_heading
from reduction.arrays import Floats

_OPERATIONS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
}


def find_key(name: str, entries: Sequence[Entry]) -> str | None:
    """The key of a numeric field, or the heading of one of the entries' own columns."""
    own, name = own_headings(entries), name.strip()
    alike = [each for each in own if as_key(split_heading(each)[0]) == as_key(name)]
    if name in own or len(alike) == 1:
        return name if name in own else alike[0]
    field = field_named(name)
    return field.key if field and field.kind not in ("text", "choice", "flag") else None


def key_of(name: str, entries: Sequence[Entry]) -> str:
    if key := find_key(name, entries):
        return key
    close = nearest(name, [*own_headings(entries), *FIELDS])
    hint = f"did you mean {close!r}?" if close and close != name else "db show lists an entry's"
    raise InputError(f"there is no column of numbers called {name!r}; {hint}")


def numbers(entries: Sequence[Entry], key: str) -> Floats:
    """NaN where an entry has no number."""
    values = (entry.values.get(key) for entry in entries)
    return np.array([each if isinstance(each, int | float) else np.nan for each in values], float)


class Term:
    """`keys` are the columns that it uses."""

    def __init__(self, text: str, entries: Sequence[Entry]) -> None:
        text, self.keys = text.strip(), list[str]()
        simple = text in own_headings(entries) or not set(text) & set("+-*/^()")
        try:
            tree = (
                ast.Name(text) if simple else ast.parse(text.replace("^", "**"), mode="eval").body
            )
            self._compute = self._compiled(tree, entries)
        except (SyntaxError, RecursionError, OverflowError):
            raise InputError(
                f"{text!r} is not a term; use columns, numbers, brackets and + - * / ^"
            ) from None
        if not self.keys:
            raise InputError(f"{text!r} uses no column; the constant is always fitted")
        self.name = self.keys[0] if simple else text

    def values(self, column: Callable[[str], Floats]) -> Floats:
        """`column` gives the numbers of a key."""
        with np.errstate(all="ignore"):
            return np.asarray(self._compute(column), float)

    def _compiled(self, node: ast.expr, entries: Sequence[Entry]) -> Callable[..., Any]:
        match node:
            case ast.Name(name):
                key = key_of(name, entries)
                self.keys.append(key)
                return lambda column: column(key)
            case ast.Constant(int(number) | float(number)):
                constant = float(number)
                return lambda _: constant
            case ast.BinOp(op=operator) | ast.UnaryOp(op=operator) if type(operator) in _OPERATIONS:
                operands = [
                    each for each in ast.iter_child_nodes(node) if isinstance(each, ast.expr)
                ]
                parts = [self._compiled(each, entries) for each in operands]
                return lambda column: _OPERATIONS[type(operator)](*(part(column) for part in parts))
        raise SyntaxError
