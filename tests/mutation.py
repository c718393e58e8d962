"""The checker's modules with one operator swapped at a time."""

import ast
import copy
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
    """A crash, or a loop without end, is caught too."""

    def stop(*_):
        raise TimeoutError

    assert survives(ast.parse(source_of(name)))
    found, before = set(), signal.signal(signal.SIGVTALRM, stop)
    for tree, text in mutants(name, spared):
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        try:
            found |= {text} if survives(tree) else set()
        except Exception:
            pass
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    signal.signal(signal.SIGVTALRM, before)
    return found
