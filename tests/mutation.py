"""The checker's modules with one operator swapped at a time."""

import ast
import copy
import os
import signal
from pathlib import Path
from types import ModuleType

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


def mutants(name, spared):
    """Each with its expression as it then reads. Lines that hold one of the `spared` words are left."""
    tree, lines = ast.parse(source_of(name)), source_of(name).splitlines()
    for index, node in enumerate(ast.walk(tree)):
        operator = node.ops[0] if isinstance(node, ast.Compare) else getattr(node, "op", None)
        if type(operator) in SWAPS and not any(word in lines[node.lineno - 1] for word in spared):
            twin = copy.deepcopy(tree)
            changed = list(ast.walk(twin))[index]
            if isinstance(changed, ast.Compare):
                changed.ops[0] = SWAPS[type(operator)]()
            else:
                changed.op = SWAPS[type(operator)]()
            yield twin, ast.unparse(changed)


def survivors(name, survives, spared=(), seconds=20):
    """A crash is caught too, and a loop without end, be it in compiled code: each has its own process."""
    assert survives(ast.parse(source_of(name)))
    found = set()
    for tree, text in mutants(name, spared):
        if (child := os.fork()) == 0:
            try:
                signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
                os._exit(0 if survives(tree) else 1)
            finally:
                os._exit(1)
        if os.waitpid(child, 0)[1] == 0:
            found.add(text)
    return found
