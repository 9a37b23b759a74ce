"""The rules of doc/abi.md that hold within one release. Each check gives a list of faults."""

import functools
import json
import re

from installed import STRICT, attempt, dynamic_entries, run

COMPILERS = [("gcc", "c", "c99"), ("clang", "c", "c99"), ("g++", "c++", "c++11"),
             ("clang++", "c++", "c++11")]
# 32-bit x86 aligns a uint64_t to 4 bytes under Linux, and the other two to 8.
TARGETS = ["x86_64-linux-gnu", "i686-linux-gnu", "i686-w64-mingw32", "arm-linux-gnueabihf"]
PLAIN_TYPES = re.compile(r"const|void|char|size_t|u?int(8|16|32|64)_t")
# The only macros. A caller needs none but UD_NONE, which bindings can read as a number.
MACROS = {"UD_API", "UD_BEGIN_DECLS", "UD_END_DECLS", "UD_NONE"}


def children(node, kind):
    return [child for child in node.get("inner", []) if child["kind"] == kind]


def type_of(node):
    return node["type"]["qualType"]


class Interface:
    """The headers and libraries under a prefix, and the version script that they were made with."""

    def __init__(self, prefix, version_script):
        self.include = prefix / "include"
        self.headers = sorted((self.include / "ultimadata").glob("*.h"))
        self.shared = prefix / "lib/libultimadata.so"
        self.static = prefix / "lib/libultimadata.a"
        self.version_script = version_script
        self.source = "".join(f"#include <ultimadata/{path.name}>\n" for path in self.headers)

    def clang(self, *options):
        return ["clang", "-ffreestanding", "-fsyntax-only", "-I", self.include, *options,
                "-xc", "-"]

    @functools.cached_property
    def declarations(self):
        """Clang's syntax tree of the headers, less that of the standard ones that they include."""
        def parse(source):
            return json.loads(run(*self.clang("-Xclang", "-ast-dump=json"), input=source))["inner"]
        standard = "#include <stddef.h>\n#include <stdint.h>\n"
        return {"inner": parse(standard + self.source)[len(parse(standard)):]}

    @property
    def functions(self):
        return children(self.declarations, "FunctionDecl")

    @property
    def structs(self):
        return [node for node in children(self.declarations, "RecordDecl") if "inner" in node]

    @property
    def types(self):
        """The type of each typedef, function and field, as the headers spell it."""
        named = children(self.declarations, "TypedefDecl") + self.functions
        return ({node["name"]: type_of(node) for node in named} |
                {f"{struct['name']}.{field.get('name')}": type_of(field)
                 for struct in self.structs for field in children(struct, "FieldDecl")})

    @property
    def constant_names(self):
        return ["UD_NONE"] + [constant["name"] for enum in children(self.declarations, "EnumDecl")
                              for constant in children(enum, "EnumConstantDecl")]

    def exports(self):
        """The version node of each symbol of the shared library."""
        lines = run("nm", "--dynamic", "--defined-only", self.shared).splitlines()
        symbols = [line.split()[2].partition("@@") for line in lines if line.split()[1] != "A"]
        return {name: node for name, _, node in symbols}

    def check_exports(self):
        script = re.sub(r"/\*.*?\*/|#[^\n]*", "", self.version_script.read_text(), flags=re.S)
        exports = self.exports()
        places = {
            "the headers": {node["name"] for node in self.functions},
            "the version script": set(re.findall(r"[{:;]\s*(\w+)(?=;)", script)),
            "the shared library": set(exports),
        }
        everything = set().union(*places.values())
        return ([f"{name} is missing from {place}"
                 for place, names in places.items() for name in sorted(everything - names)] +
                [f"{name} is in no release's node" for name, node in exports.items()
                 if not re.fullmatch(r"ULTIMADATA_1\.\d+", node)])

    def check_linkage(self):
        wanted = {"SONAME": ["libultimadata.so.1"], "NEEDED": ["libc.so.6"]}
        # The dynamic loader is the part of libc that serves thread-local storage.
        found = {kind: [name for name in dynamic_entries(self.shared, kind)
                        if not name.startswith(("ld-linux", "ld64.so"))] for kind in wanted}
        return [f"{kind} is {found[kind]}" for kind in wanted if found[kind] != wanted[kind]]

    def check_static_symbols(self):
        names = run("nm", "--extern-only", "--defined-only", "--just-symbols", self.static).split()
        # On 32-bit x86 the compiler adds helpers of its own, which no C name can meet.
        return [f"{name} has no prefix" for name in names
                if not name.startswith(("ud_", "__x86.get_pc_thunk."))]

    def check_headers_alone(self):
        faults = []
        for compiler, language, standard in COMPILERS:
            result = attempt(compiler, f"-std={standard}", *STRICT, "-Wundef", "-fsyntax-only",
                             "-x", language, *self.headers)
            if result.returncode:
                faults.append(f"{compiler} -std={standard}: {result.stderr}")
        return faults

    def check_umbrella(self):
        text = (self.include / "ultimadata/ultimadata.h").read_text()
        return [f"ultimadata.h leaves out {path.name}" for path in self.headers
                if path.name != "ultimadata.h" and f'#include "{path.name}"' not in text]

    def check_c_linkage(self):
        """C++ refuses to declare a function again with another linkage."""
        again = "".join(f'extern "C" decltype({node["name"]}) {node["name"]};\n'
                        for node in self.functions)
        result = attempt("g++", "-fsyntax-only", "-I", self.include, "-xc++", "-",
                         input=self.source + again)
        return [result.stderr] if result.returncode else []

    def check_names(self):
        macros = [name for path in self.headers
                  for name in re.findall(r"^\s*#\s*define\s+(\w+)", path.read_text(), re.M)]
        names = [node["name"] for node in self.declarations["inner"] if "name" in node]
        return ([f"{name} is a macro" for name in macros
                 if name not in MACROS and not re.fullmatch(r"ULTIMADATA_\w+_H", name)] +
                [f"{name} has no prefix" for name in names if not name.startswith("ud_")] +
                [f"{name} has no prefix" for name in self.constant_names
                 if not name.startswith("UD_")])

    def check_types(self):
        """That a binding can express every declaration."""
        typedefs = {node["name"]: type_of(node)
                    for node in children(self.declarations, "TypedefDecl")}
        records = {name for name, meaning in typedefs.items() if meaning == f"struct {name}"}
        uses = {name: used for name, used in self.types.items() if name not in records}
        faults = [f"{node['name']} is inline" for node in self.functions
                  if children(node, "CompoundStmt")]
        faults += [f"{node['name']} is a variable"
                   for node in children(self.declarations, "VarDecl")]
        for struct in self.structs:
            name, fields = struct["name"], children(struct, "FieldDecl")
            faults += [f"{name} has a bit-field" for field in fields if field.get("isBitfield")]
            if (fields[0].get("name"), type_of(fields[0])) != ("struct_size", "uint32_t"):
                faults.append(f"{name} does not begin with struct_size")
        for user, used in uses.items():
            if "..." in used:
                faults.append(f"{user} is variadic")
            for word, pointer in re.findall(r"\b([A-Za-z_]\w*) ?(\*?)", used):
                if word in records and not pointer:
                    faults.append(f"{user} has {word} by value")
                elif word not in typedefs and not PLAIN_TYPES.fullmatch(word):
                    faults.append(f"{user} uses {word}")
        return faults

    def check_tail_padding(self):
        """A field added in tail padding would leave struct_size as it was."""
        source = self.source
        for struct in self.structs:
            name, last = struct["name"], children(struct, "FieldDecl")[-1]["name"]
            source += (f"_Static_assert(offsetof({name}, {last}) + sizeof(({name} *)0)->{last}"
                       f' == sizeof({name}), "{name} has tail padding");\n')
        results = {target: attempt(*self.clang("--target=" + target), input=source)
                   for target in TARGETS}
        return [f"{target}: {result.stderr}" for target, result in results.items()
                if result.returncode]
