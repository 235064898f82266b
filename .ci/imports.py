#!/usr/bin/env python3
"""Fails if sibling modules of a crate import each other in a circle, at any depth.

A re-exported name counts for the module that defines it. A module may use its parent's own items
and its children's. Tests are left out.
"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

CRATES = ["solver-core", "search", "sheets", "model", "app", "cli"]

USE = r"\buse ([\w\s:{},*]+);"

Module = tuple[str, ...]


def read_modules(source: Path) -> dict[Module, str]:
    """Each module's code, without its comments and its tests."""
    modules = {}
    for file in sorted(source.rglob("*.rs")):
        parts = file.relative_to(source).with_suffix("").parts
        if "tests" not in parts:
            code = file.read_text().split("#[cfg(test)]\nmod tests {")[0]
            module = parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts
            modules[module] = re.sub(r"//.*", "", code)
    return modules


def imports(code: str) -> Iterator[tuple[str, Module]]:
    """The local name and the path of all that `use` brings in."""
    for tree in re.findall(USE, code):
        prefixes: list[Module] = [()]
        for text, end in re.findall(r"([^{},]*)([{},]|$)", tree):
            written, _, alias = text.strip().partition(" as ")
            path = prefixes[-1] + tuple(filter(None, written.split("::")))
            if end == "{":
                prefixes.append(path)
            elif written:
                yield alias or path[-1], path
            if end == "}":
                prefixes.pop()


def home(modules: dict[Module, str], start: Module, path: Module) -> Module:
    """The module that defines what `path` names in `start`."""
    here = start
    for at, name in enumerate(path):
        if name in ("crate", "super"):
            here = here[:-1] if name == "super" else ()
        elif (*here, name) in modules:
            here = (*here, name)
        elif at > 0 and name != "self":
            source = dict(imports(modules[here])).get(name)
            return home(modules, here, source) if source else here
        elif name != "self":
            break
    return here


def circles(source: Path) -> Iterator[str]:
    modules = read_modules(source)
    uses: dict[Module, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for module, code in modules.items():
        inline = re.findall(r"(?<![:\w])(?:crate|super)(?:::\w+)+", re.sub(USE, "", code))
        for path in [path for _, path in imports(code)] + [tuple(p.split("::")) for p in inline]:
            target = home(modules, module, path)
            for depth, (ours, theirs) in enumerate(zip(module, target, strict=False)):
                if ours != theirs:
                    uses[module[:depth]][ours].add(theirs)
                    break
    for parent, siblings in uses.items():
        try:
            graphlib.TopologicalSorter(siblings).prepare()
        except graphlib.CycleError as circle:
            yield f"{source.joinpath(*parent)}: {' uses '.join(reversed(circle.args[1]))}"


def main() -> int:
    root = Path(__file__).parent.parent
    found = [circle for crate in CRATES for circle in circles(root / crate / "src")]
    print("\n".join(found) or "Imports run one way.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
