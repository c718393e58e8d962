"""Mutation testing of the checker: make one small change to a module, and see whether a trial notices.

The changes are made to the syntax tree, so they do not depend on how the source is written. Each kind of
change is a function that takes a node and yields the nodes that may replace it.
"""

import ast
import copy
import os
import random
import signal
import time
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from slidesq.verify import verdict

SWAPS = {ast.Lt: ast.LtE, ast.Gt: ast.GtE, ast.Eq: ast.NotEq, ast.Add: ast.Sub, ast.And: ast.Or}
SWAPS |= {ast.BitAnd: ast.BitOr, ast.LShift: ast.RShift}
SWAPS |= {new: old for old, new in SWAPS.items()} | {ast.BitXor: ast.BitOr}


def source_of(name):
    return Path(verdict.__file__).with_name(f"{name}.py").read_text()


def module_of(tree):
    module = ModuleType("mutant")
    exec(compile(ast.fix_missing_locations(tree), "mutant", "exec"), vars(module))
    return module


def swap_operator(node):
    if isinstance(node, ast.Compare) and type(node.ops[0]) in SWAPS:
        yield _with(node, ops=[SWAPS[type(node.ops[0])](), *node.ops[1:]])
    elif type(getattr(node, "op", None)) in SWAPS:
        yield _with(node, op=SWAPS[type(node.op)]())


def change_constant(node):
    if isinstance(node, ast.Constant) and type(node.value) is bool:
        yield ast.Constant(not node.value)
    elif isinstance(node, ast.Constant) and type(node.value) is int:
        yield from (ast.Constant(node.value - 1), ast.Constant(node.value + 1))


def drop_statement(node):
    """Drop a statement that has an effect. Dropping a definition would only raise a NameError."""
    is_call = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
    is_store = isinstance(node, ast.Assign) and "[" in ast.unparse(node.targets[0])
    if is_call or is_store or isinstance(node, ast.AugAssign | ast.Raise | ast.Continue):
        yield ast.Pass()


def drop_operand(node):
    """Drop one operand of an operator or of a conditional expression, or the last argument of a call."""
    if isinstance(node, ast.BinOp):
        yield from (node.left, node.right)
    elif isinstance(node, ast.UnaryOp):
        yield node.operand
    elif isinstance(node, ast.IfExp):
        yield from (node.body, node.orelse)
    elif isinstance(node, ast.BoolOp):
        for at in range(len(node.values)):
            rest = node.values[:at] + node.values[at + 1 :]
            yield _with(node, values=rest) if len(rest) > 1 else rest[0]
    elif isinstance(node, ast.Call) and len(node.args) > 1:
        yield _with(node, args=node.args[:-1])


ALL_KINDS = (swap_operator, change_constant, drop_statement, drop_operand)


def _with(node, **fields):
    twin = copy.copy(node)
    vars(twin).update(fields)
    return twin


class Mutant(NamedTuple):
    """A module's `tree`, in which the node `old` is to be replaced by `new`."""

    tree: ast.Module
    statement: ast.stmt  # the innermost statement that contains `old`
    old: ast.AST
    new: ast.AST

    def __str__(self):
        context = ast.unparse(self.statement).splitlines()[0]
        return f"{ast.unparse(self.old)} -> {ast.unparse(self.new)} in `{context}`"


def _nodes(node, statement=None):
    """Yield each node with its statement, but leave out type annotations and the messages of errors."""
    statement = node if isinstance(node, ast.stmt) else statement
    yield node, statement
    ignored = [getattr(node, field, None) for field in ("annotation", "returns", "exc")]
    for child in ast.iter_child_nodes(node):
        if child not in ignored:
            yield from _nodes(child, statement)


def mutants(name, kinds=ALL_KINDS, spared=()):
    """List the mutants of a module of the checker. Skip the lines with one of the `spared` words."""
    tree, lines = ast.parse(source_of(name)), source_of(name).splitlines()
    return [
        Mutant(tree, statement, node, new)
        for node, statement in _nodes(tree)
        for kind in kinds
        for new in kind(node)
        if not any(word in lines[node.lineno - 1] for word in spared)
    ]


def shuffled(mutants, seed):
    """Return the mutants in a random order, which an edit elsewhere in the module does not change."""
    return sorted(mutants, key=lambda mutant: random.Random(f"{seed} {mutant}").random())


def is_caught(mutant, passes, seconds=20):
    """Return whether `passes` rejects the mutant's tree, crashes, or takes too much processor time.

    The mutant runs in a process of its own, so even an endless loop in compiled code is stopped.
    """

    class Replace(ast.NodeTransformer):
        def visit(self, node):
            return mutant.new if node is mutant.old else self.generic_visit(node)

    if (child := os.fork()) == 0:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
            os._exit(0 if passes(Replace().visit(mutant.tree)) else 1)
        finally:
            os._exit(1)
    return os.waitpid(child, 0)[1] != 0


def survivors(name, passes, spared=(), harmless=()):
    """Swap each operator in turn, and return the changed expressions that `passes` does not notice.

    A mutant is skipped if its description contains one of the `harmless` texts.
    """
    every = mutants(name, [swap_operator], spared)
    every = [each for each in every if not any(text in str(each) for text in harmless)]
    start = time.process_time()
    assert every and passes(ast.parse(source_of(name)))
    seconds = max(20, 3 * (time.process_time() - start))  # a slower mutant counts as caught
    return {ast.unparse(each.new) for each in every if not is_caught(each, passes, seconds)}
