"""Small wrong versions of a module: each differs from the source in one place."""

import ast
import copy
from collections.abc import Iterator
from dataclasses import dataclass
from types import CodeType, ModuleType
from typing import Any

OPPOSITES: dict[type, list[type]] = {
    ast.And: [ast.Or], ast.Or: [ast.And], ast.Add: [ast.Sub], ast.Sub: [ast.Add],
    ast.Mult: [ast.Add], ast.Pow: [ast.Mult], ast.Eq: [ast.NotEq], ast.NotEq: [ast.Eq],
    ast.Is: [ast.IsNot], ast.IsNot: [ast.Is], ast.In: [ast.NotIn], ast.NotIn: [ast.In],
    ast.Lt: [ast.LtE, ast.GtE], ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.LtE], ast.GtE: [ast.Gt, ast.Lt],
}  # fmt: skip
SMALLER_UNITS = {"days": "hours", "hours": "minutes", "minutes": "seconds", "seconds": "minutes"}
NARROWING = {"filter", "exclude", "open", "live", "kept", "none", "visible_to", "order_by"}


@dataclass(frozen=True)
class Mutant:
    module: str
    name: str  # of the function, the method or the constant
    line: int
    change: str
    statement: ast.stmt  # its whole definition, with the change

    def __str__(self) -> str:
        return f"{self.module.removeprefix('registry.')} {self.name}: {self.change}"

    def apply(self, module: ModuleType) -> None:
        """In place, so that whoever has imported the function gets the mutant too."""
        tree = ast.fix_missing_locations(ast.Module([self.statement], []))
        code = compile(tree, str(module.__file__), "exec")
        if not isinstance(self.statement, ast.FunctionDef):
            exec(code, vars(module))
            return
        function: Any = module
        for part in self.name.split("."):
            function = getattr(function, part)
        function = getattr(function, "fget", function)
        function = getattr(function, "__wrapped__", function)
        function.__code__ = next(
            each
            for each in code.co_consts
            if isinstance(each, CodeType) and each.co_name == self.statement.name
        )


def mutants_of(module: str, source: str) -> Iterator[Mutant]:
    for name, statement in _definitions(ast.parse(source).body):
        seen = set()
        for node in _nodes(statement):
            for wrong in _wrong_versions(node):
                # The copy takes `wrong` for its copy of `node`.
                mutated = copy.deepcopy(statement, {id(node): wrong})
                if (text := ast.unparse(mutated)) not in seen:
                    seen.add(text)
                    change = f"{_brief(node)} -> {_brief(wrong)}"
                    yield Mutant(module, name, getattr(node, "lineno", 0), change, mutated)


def _definitions(body: list[ast.stmt], prefix: str = "") -> Iterator[tuple[str, ast.stmt]]:
    for statement in body:
        match statement:
            case ast.FunctionDef(name=name):
                yield prefix + name, statement
            case ast.ClassDef(name=name):
                yield from _definitions(statement.body, f"{name}.")
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
                if name.isupper() and not prefix:
                    yield name, statement


def _nodes(node: ast.AST) -> Iterator[ast.AST]:
    """All that runs: no annotation, default, docstring or line of the log."""
    match node:
        case ast.Expr(ast.Constant() | ast.Call(ast.Attribute(ast.Name("logger")))):
            return
        case ast.FunctionDef():
            children: list[Any] = node.body
        case ast.AnnAssign():
            children = [node.value]
        case _:
            yield node
            children = list(ast.iter_child_nodes(node))
    for child in children:
        yield from _nodes(child)


def _with(node: ast.AST, **fields: Any) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _less_one(items: list[Any]) -> Iterator[list[Any]]:
    return (items[:place] + items[place + 1 :] for place in range(len(items)))


def _wrong_versions(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value) | float(value)):
            yield ast.Constant(value + 1)
        case ast.Compare(ops=ops):
            for place, op in enumerate(ops):
                for other in OPPOSITES[type(op)]:
                    yield _with(node, ops=[*ops[:place], other(), *ops[place + 1 :]])
        case ast.BoolOp(op, values):
            yield _with(node, op=OPPOSITES[type(op)][0]())
            yield from (_with(node, values=v) if v[1:] else v[0] for v in _less_one(values))
        case ast.BinOp(left, ast.BitOr() | ast.BitAnd(), right):
            yield from (left, right)
        case ast.BinOp(op=op):
            yield from (_with(node, op=other()) for other in OPPOSITES.get(type(op), ()))
        case ast.UnaryOp(ast.Not() | ast.Invert(), operand):
            yield operand
        case ast.If() | ast.IfExp():
            yield from (_with(node, test=ast.Constant(value)) for value in (True, False))
        case ast.comprehension(ifs=[_, *_]):
            yield _with(node, ifs=[])
        case ast.Tuple(elts, ast.Load()) | ast.List(elts, ast.Load()):
            yield from (_with(node, elts=fewer) for fewer in _less_one(elts))
        case ast.Dict(keys, values):
            for fewer in zip(_less_one(keys), _less_one(values), strict=True):
                yield ast.Dict(*fewer)
        case (
            ast.Expr() | ast.AugAssign() | ast.Raise() | ast.Assign([ast.Attribute() | ast.Tuple()])
        ):
            yield ast.Pass()
        case ast.Call():
            yield from _wrong_calls(node)


def _wrong_calls(call: ast.Call) -> Iterator[ast.AST]:
    match call.func:
        case ast.Name("timedelta") if len(call.keywords) == 1:
            (unit,) = call.keywords
            yield _with(call, keywords=[_with(unit, arg=SMALLER_UNITS[str(unit.arg)])])
            return
        case ast.Name("min" | "max" | "any" | "all" as name):
            other = {"min": "max", "max": "min", "any": "all", "all": "any"}[name]
            yield _with(call, func=ast.Name(other, ast.Load()))
        case ast.Attribute(rows, method) if method in NARROWING:
            yield ast.Call(ast.Attribute(rows, "all", ast.Load()), [], [])
            if len(call.keywords) + len(call.args) == 1:
                return
    yield from (_with(call, keywords=fewer) for fewer in _less_one(call.keywords))


def _brief(node: ast.AST) -> str:
    if isinstance(node, ast.If):
        return f"if {ast.unparse(node.test)}"
    return " ".join(ast.unparse(node).split())
