"""The mutants of a source file: all of Cosmic Ray's, and some kinds of slip that it lacks."""

import ast
from difflib import SequenceMatcher
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

PAIRS = [
    *(("min", "max"), ("minimum", "maximum"), ("any", "all"), ("argmin", "argmax")),
    *(("inward", "outward"), ("cities", "genes"), ("cost", "excess"), ("int32", "int64")),
]
OPPOSITES = dict(PAIRS) | {second: first for first, second in PAIRS}


class Mutant(NamedTuple):
    file: str
    before: str  # the lines that change, as one
    after: str
    source: str
    function: str | None  # whose body it changes; None if it may act with no call of that

    @property
    def key(self):
        return self[:3]


def mutants_of(file, source):
    """Without any that repeats another, or that changes only an annotation."""
    seen, bodies = {_meaning(source)}, _bodies(source)
    for mutated in (*_cosmic_rays(source), *_slips(source)):
        try:
            meaning = _meaning(mutated)
        except SyntaxError:
            continue
        if meaning not in seen:
            seen.add(meaning)
            line, before, after = _changed_lines(source, mutated)
            yield Mutant(file, before, after, mutated, bodies.get(line))


def _bodies(source):
    """The name of the function that each line is in. A decorator might remember its results."""
    return {
        line: node.name
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.FunctionDef) and not node.decorator_list
        for line in range(node.body[0].lineno, node.end_lineno + 1)
    }


def _cosmic_rays(source):
    nodes = list(ast_nodes(get_ast(source)))
    for kind in map(get_operator, sorted(operator_names())):
        if not kind.arguments():  # the others must be told what to change
            operator = kind()
            places = sum(len(list(operator.mutation_positions(node))) for node in nodes)
            yield from (mutate_code(source, operator, place) for place in range(places))


def _slips(source):
    lines = source.splitlines(keepends=True)
    starts = [sum(map(len, lines[:number])) for number in range(len(lines))]
    for parent in ast.walk(ast.parse(source)):
        for node, text in _replacements(parent):
            start = starts[node.lineno - 1] + node.col_offset
            end = starts[node.end_lineno - 1] + node.end_col_offset
            yield source[:start] + text.replace("@", source[start:end]) + source[end:]


def _replacements(node):
    """Pairs of a node and the text for it, in which @ is the node's own."""
    for number in _numbers_in(node):
        if not isinstance(number, ast.Constant | ast.Tuple | ast.Slice | ast.Starred | None):
            yield from ((number, f"(@ {sign} 1)") for sign in "+-")
    match node:
        case ast.Assign() | ast.AugAssign() | ast.Raise() | ast.Expr(ast.Call()):
            yield node, "pass"
        case ast.If(test) | ast.IfExp(test):
            yield from ((test, "True"), (test, "False"))
        case ast.BoolOp(operator, operands):
            yield from ((each, str(isinstance(operator, ast.And))) for each in operands)
        case ast.Name(name) if name in OPPOSITES:
            yield node, OPPOSITES[name]
        case ast.Attribute(owner, name) if name in OPPOSITES:
            yield node, f"({ast.unparse(owner)}).{OPPOSITES[name]}"
    if isinstance(node, ast.AugAssign) and isinstance(node.op, ast.Add | ast.Sub):
        yield node.value, "-(@)"


def _numbers_in(node):
    """Its parts that may be off by one."""
    match node:
        case ast.Assign(value=ast.BinOp() as value) | ast.AugAssign(value=value):
            return [value]
        case ast.Slice(lower, upper):
            return [lower, upper]
        case ast.Subscript(slice=index):
            return [index]
        case ast.Compare(left, [ast.Lt() | ast.LtE() | ast.Gt() | ast.GtE()]):
            return [left]
        case ast.Call(ast.Name("range" | "min" | "max"), arguments):
            return arguments
    return []


def _meaning(source):
    tree = ast.parse(source)
    for node in ast.walk(tree):
        for field in ("annotation", "returns"):
            if hasattr(node, field):
                setattr(node, field, None)
    return ast.dump(tree)


def _changed_lines(source, mutated):
    old, new = source.splitlines(), mutated.splitlines()
    changes = [c for c in SequenceMatcher(None, old, new, False).get_opcodes() if c[0] != "equal"]
    (_, first, _, new_first, _), (_, _, last, _, new_last) = changes[0], changes[-1]
    parts = old[first:last], new[new_first:new_last]
    return first + 1, *map(_as_one_line, parts)


def _as_one_line(lines):
    return " ".join(line.split("  # ")[0].strip() for line in lines).strip()
