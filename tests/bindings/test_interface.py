"""Holds the package's structs, constants and functions to what the C compiler makes of them."""

import ctypes
import importlib
import pkgutil
import re
import subprocess
import tempfile
import unittest
from enum import Enum
from pathlib import Path

import ultimadata as ud
from ultimadata import _call, _codecs, _handle, _record, errors

from support import PREFIX

MODULES = [importlib.import_module(f"ultimadata.{module.name}")
           for module in pkgutil.iter_modules(ud.__path__)]

SCALARS = {
    "uint8_t": ctypes.c_uint8, "uint16_t": ctypes.c_uint16, "uint32_t": ctypes.c_uint32,
    "uint64_t": ctypes.c_uint64, "int32_t": ctypes.c_int32, "size_t": ctypes.c_size_t,
    "ud_status": ctypes.c_int32, "char *": ctypes.c_char_p, "void": None,
}

# Where C's prefix is not the first word of the enum's name.
PREFIXES = {
    "PixelFormat": "PIXELS", "u7.Family": "U7", "u7.Section": "U7_TEXT", "u8.Family": "U8",
}

ERRORS = {
    "ARGUMENT": ud.ArgumentError, "MEMORY": ud.OutOfMemoryError, "IO": ud.FileError,
    "NOT_FOUND": ud.NotFoundError, "FORMAT": ud.FormatError, "DAMAGED": ud.DamagedError,
    "UNSUPPORTED": ud.UnsupportedError, "LIMIT": ud.LimitError, "RANGE": ud.RangeError,
}


def classes(base):
    return {value for module in MODULES for value in vars(module).values()
            if isinstance(value, type) and issubclass(value, base) and value is not base
            and value.__module__ == module.__name__}


def game_of(kind):
    return re.findall(r"\.(u[78])$", kind.__module__)


def words(kind):
    return [word.lower() for word in re.findall("[A-Z][a-z0-9]*", kind.__name__)]


def struct_name(record):
    return "_".join(["ud", *game_of(record), *words(record)])


def python_constants():
    constants = {"UD_OK": errors.OK, "UD_END": errors.END, "UD_NONE": _codecs.NONE}
    constants |= {f"UD_ERROR_{name}": kind.status for name, kind in ERRORS.items()}
    for prefix, module in ("UD", ud), ("UD_U7", ud.u7), ("UD_U8", ud.u8):
        constants |= {f"{prefix}_{name}": value for name, value in vars(module).items()
                      if isinstance(value, int) and name[0] != "_"}
    for kind in classes(Enum):
        usual = "_".join([*game_of(kind), words(kind)[0]]).upper()
        prefix = PREFIXES.get(".".join([*game_of(kind), kind.__name__]), usual)
        constants |= {f"UD_{prefix}_{name}": int(value) for name, value in kind.__members__.items()}
    return constants


def pointee(codec):
    """The C type of the handle or struct that a codec passes, if it is one."""
    codec = getattr(codec, "inner", codec)
    if isinstance(codec, _handle.Reference):
        return codec.kind._c_name
    return struct_name(codec.record) if isinstance(codec, _record.Struct) else None


def spelling(declaration):
    return re.sub(r"\bconst ", "", declaration).strip()


class Interface(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.source = cls.gcc("-E", "-P")

    @classmethod
    def gcc(cls, *options, code=""):
        return subprocess.check_output(
            ["gcc", "-I", PREFIX / "include", "-xc", "-", *options], cwd=cls.folder, text=True,
            input="#include <ultimadata/ultimadata.h>\n" + code)

    def evaluate(self, expressions):
        """The value that C gives each expression."""
        lines = "".join(f'printf("%lld\\n", (long long)({it}));\n' for it in expressions)
        self.gcc("-o", "values", code=f"#include <stdio.h>\nint main(void) {{\n{lines}}}\n")
        values = subprocess.check_output([self.folder / "values"]).split()
        return dict(zip(expressions, map(int, values), strict=True))

    def test_constants(self):
        names = set(re.findall(r"\bUD_\w+", self.source))
        names |= set(re.findall(r"#define (UD_\w+) \(?-?\d", self.gcc("-E", "-dM")))
        self.assertEqual(python_constants(), self.evaluate(sorted(names)))

    def test_structs_have_the_same_fields(self):
        declared = {
            name: [re.search(r"\(\*(\w+)\)|(\w+)(?:\[\w+\])?$", field)[0].strip("(*)").split("[")[0]
                   for field in body.split(";")[:-1]]
            for name, body in re.findall(r"typedef struct (ud_\w+) \{(.*?)\}", self.source, re.S)}
        ours = {struct_name(record): [name for name, _ in record._codec().layout._fields_]
                for record in classes(_record.Record)}
        self.assertEqual(ours, declared)

    def test_structs_have_the_same_layout(self):
        names = {c_type: name for name, c_type in reversed(SCALARS.items())}
        names[ctypes.c_char_p] = "const char *"
        ours = {}
        for record in classes(_record.Record):
            struct, codec = struct_name(record), record._codec()
            ours[f"sizeof({struct})"] = ctypes.sizeof(codec.layout)
            ours[f"_Alignof({struct})"] = ctypes.alignment(codec.layout)
            for name, c_type in codec.layout._fields_:
                field = f"(({struct} *)0)->{name}"
                ours[f"offsetof({struct}, {name})"] = getattr(codec.layout, name).offset
                ours[f"sizeof {field}"] = ctypes.sizeof(c_type)
                if issubclass(c_type, ctypes.Array):
                    field, c_type = field + "[0]", c_type._type_
                if handle := pointee(codec.fields.get(name)):
                    ours[f"_Generic({field}, const {handle} *: 1, default: 0)"] = 1
                elif c_type is ctypes.c_void_p:
                    ours[f"__builtin_classify_type({field}) == __builtin_classify_type(NULL)"] = 1
                else:
                    ours[f"_Generic({field}, {names[c_type]}: 1, default: 0)"] = 1
        self.assertEqual(ours, self.evaluate(list(ours)))

    def prototypes(self):
        self.gcc("-fsyntax-only", "-aux-info", "prototypes")
        found = re.findall(r"extern (.*?)\b(ud_\w+) \((.*)\);",
                           (self.folder / "prototypes").read_text())
        return {name: (spelling(result), [spelling(it) for it in taken.split(",") if it != "void"])
                for result, name, taken in found}

    def test_every_function_is_bound_once(self):
        bound = [binding.name for binding in _call.BINDINGS] + ["ud_error_message"]
        bound += [f"{kind._c_name}_free" for kind in classes(_handle.Handle)
                  if "_c_name" in vars(kind)]
        self.assertCountEqual(bound, self.prototypes())

    def assert_same_type(self, c_type, declared):
        if c_type is ctypes.c_void_p:
            self.assertRegex(declared, r"(\*|_callback)$")
        else:
            self.assertIs(c_type, SCALARS[declared])

    def test_functions_take_the_same_types(self):
        prototypes = self.prototypes()
        for binding in _call.BINDINGS:
            result, declared = prototypes[binding.name]
            ours = [(codec, c_type, False)
                    for codec in binding.inputs.values() for c_type in codec.c_types()]
            ours += [(codec, c_type, True)
                     for codec in binding.outputs for c_type in codec.c_types()]
            with self.subTest(binding.name):
                self.assert_same_type(binding.c_function.restype, result)
                self.assertEqual(result == "ud_status", not isinstance(binding, _call.Query))
                for (codec, c_type, is_result), theirs in zip(ours, declared, strict=True):
                    if is_result and not isinstance(codec, _record.Struct):
                        self.assertEqual(theirs[-1], "*")
                        theirs = theirs[:-1].strip()
                    if pointee(codec):
                        self.assertEqual(f"{pointee(codec)} *", theirs)
                    else:
                        self.assert_same_type(c_type, theirs)

    def test_parameters_of_one_name_are_in_one_order(self):
        for binding in _call.BINDINGS:
            taken = re.search(rf"\b{binding.name}\((.*?)\)", self.source, re.S)[1]
            theirs = re.findall(r"(\w+)(?:,|$)", taken)
            self.assertEqual([name for name in binding.inputs if name in theirs],
                             [name for name in theirs if name in binding.inputs], binding.name)

    def test_the_installed_package_is_typed(self):
        self.assertIn("site-packages", ud.__file__)
        self.assertTrue(Path(ud.__file__).with_name("py.typed").is_file())
