"""Holds an interface to the released one. As a program, it makes PREFIX's the released one."""

import pathlib
import re
import sys
import tempfile
from xml.etree import ElementTree

from installed import ROOT, attempt, run
from interface import Interface

ABI = ROOT / "tests/embedding/baseline/libultimadata.abi"
CONSTANTS = ROOT / "tests/embedding/baseline/constants.txt"
SPELLINGS = ROOT / "tests/embedding/baseline/spellings.txt"
VERSION_SCRIPT = ROOT / "lib/ultimadata.map"


def describe(interface):
    """The exported functions and the public types that they reach, in libabigail's XML."""
    corpus = ElementTree.fromstring(run(
        "abidw", "--headers-dir", interface.include / "ultimadata", "--drop-private-types",
        "--exported-interfaces-only", "--drop-undefined-syms", "--no-architecture",
        "--no-corpus-path", "--no-comp-dir-path", "--no-elf-needed", "--no-show-locs",
        "--no-parameter-names", "--type-id-style", "hash", interface.shared))
    units = corpus.findall("abi-instr")
    if not units:
        raise AssertionError(f"{interface.shared} has no debugging information")
    nodes = [node for unit in units for node in unit]
    types = {node.get("id"): node for node in nodes if "id" in node.attrib}
    functions = {node.get("name"): node for node in nodes if "elf-symbol-id" in node.attrib}
    missing = set(interface.exports()) - set(functions)
    if missing:
        raise AssertionError(f"abidw does not describe {sorted(missing)}")

    # abidw lets some private types through, and sorts all by the library's source files.
    public = {struct["name"] for struct in interface.structs}
    for key, node in types.items():
        if node.tag == "class-decl" and node.get("name") not in public:
            types[key] = ElementTree.Element(node.tag, {
                "name": node.get("name"), "is-struct": "yes", "is-declaration-only": "yes",
                "id": key})
    reached, waiting = set(), list(functions.values())
    while waiting:
        used = {part.get("type-id") for part in waiting.pop().iter()} - reached - {None}
        reached |= used
        waiting += [types[key] for key in used]
    for unit in units:
        corpus.remove(unit)
    unit = ElementTree.SubElement(corpus, "abi-instr", units[0].attrib | {"path": "ultimadata.h"})
    unit.extend([types[key] for key in sorted(reached)])
    unit.extend([functions[name] for name in sorted(functions)])
    return corpus


def write(corpus, path):
    """One line for each declaration and each field, without what goes without saying."""
    for node in corpus.iter():
        node.text = node.tail = None
        for name in ("mangled-name", "visibility", "binding", "access"):
            if node.tag != "elf-symbol":
                node.attrib.pop(name, None)
    for node in [corpus, *corpus, *corpus.iter("class-decl")]:
        node.text = "\n" if len(node) else None
        for child in node:
            child.tail = "\n"
    text = ElementTree.tostring(corpus, encoding="unicode")
    path.write_text(text.replace('"', "'").replace(" />", "/>") + "\n")


def drop_new_fields(corpus, released):
    """Cuts each struct that has grown back to its released size.

    abidiff can be told to pass structs that grow at the end, but then passes their other changes.
    """
    sizes = {node.get("name"): int(node.get("size-in-bits"))
             for node in released.iter("class-decl") if len(node)}
    for struct in corpus.iter("class-decl"):
        size = sizes.get(struct.get("name"))
        added = [field for field in struct
                 if size and int(field.get("layout-offset-in-bits")) >= size]
        for field in added:
            struct.remove(field)
            struct.set("size-in-bits", str(size))


def check_abi(interface):
    corpus = describe(interface)
    drop_new_fields(corpus, ElementTree.parse(ABI).getroot())
    with tempfile.TemporaryDirectory() as scratch:
        current = pathlib.Path(scratch) / "current.abi"
        write(corpus, current)
        # What abidiff calls harmless, such as a renamed field, still breaks a caller's source.
        result = attempt("abidiff", "--no-default-suppression", "--no-added-syms", "--harmless",
                         ABI, current)
    return [result.stdout + result.stderr] if result.returncode else []


def constants(interface):
    """The debugging information lacks macros and anonymous enums, so a program prints them."""
    lines = "".join(f'printf("{name} %lld\\n", (long long){name});\n'
                    for name in sorted(interface.constant_names))
    with tempfile.TemporaryDirectory() as scratch:
        program = pathlib.Path(scratch) / "constants"
        run("gcc", "-I", interface.include, "-xc", "-", "-o", program,
            input=f"{interface.source}#include <stdio.h>\nint main(void) {{\n{lines}}}\n")
        return run(program)


def spellings(interface):
    """abidiff takes const void for void, and on a 64-bit machine size_t for uint64_t."""
    return "".join(f"{name} {used}\n" for name, used in sorted(interface.types.items())
                   if re.search(r"void \*|size_t|uint64_t", used))


def compare(released, current):
    """Each is lines of a name and a value."""
    before, after = (dict(line.split(" ", 1) for line in text.splitlines())
                     for text in (released, current))
    return [f"{name} was {value} and is {after.get(name, 'gone')}"
            for name, value in before.items() if after.get(name) != value]


def check_constants(interface):
    return compare(CONSTANTS.read_text(), constants(interface))


def check_spellings(interface):
    return compare(SPELLINGS.read_text(), spellings(interface))


def check_version_nodes(interface, version):
    """A new function belongs to the node of the version that is being built."""
    wanted = "ULTIMADATA_" + version.rpartition(".")[0]
    released = {node.get("name") for node in ElementTree.parse(ABI).iter("elf-symbol")}
    return [f"{name} is new, and belongs in {wanted}"
            for name, node in interface.exports().items()
            if name not in released and node != wanted]


if __name__ == "__main__":
    built = Interface(pathlib.Path(sys.argv[1]), VERSION_SCRIPT)
    write(describe(built), ABI)
    CONSTANTS.write_text(constants(built))
    SPELLINGS.write_text(spellings(built))
