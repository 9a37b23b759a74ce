"""Shows that each ABI check can fail, and that growth passes, by changing a copy of the headers."""

import re
import shutil
import sys
import unittest

import baseline
import installed
from installed import run
from interface import Interface

SPAN_END = "} ud_span;"
SPAN_LENGTH = "uint32_t length;"
CRC = "UD_API uint32_t ud_crc32(uint32_t crc, const void *data, size_t size);"
MOVE = [("map", "ud_crc32;", ""),
        ("map", "ULTIMADATA_1.0 {", "OTHER { ud_crc32; };\nULTIMADATA_1.0 {")]


class Trial(installed.Case):
    def changed(self, *edits):
        """A copy of the headers and the version script, after each edit (file, old, new)."""
        headers = self.scratch / "include/ultimadata"
        shutil.copytree(installed.PREFIX / "include/ultimadata", headers, dirs_exist_ok=True)
        script = self.scratch / "map"
        shutil.copy(baseline.VERSION_SCRIPT, script)
        for name, old, new in edits:
            path = script if name == "map" else headers / name
            self.assertIn(old, path.read_text())
            path.write_text(path.read_text().replace(old, new, 1))
        return Interface(self.scratch, script)

    def built(self, *edits, code="", soname="libultimadata.so.1", needs=("-lc",)):
        """The same, with libraries of empty functions: they have the ABI and build at once."""
        copy = self.changed(*edits)
        for header in copy.headers:
            for prototype in re.findall(r"^UD_API ([^;]*);", header.read_text(), re.M):
                code += prototype + " { __builtin_trap(); }\n"
        source, compiled = self.scratch / "empty.c", self.scratch / "empty.o"
        source.write_text(copy.source + code)
        copy.shared.parent.mkdir(exist_ok=True)
        run("gcc", "-g", "-fPIC", "-I", copy.include, "-c", source, "-o", compiled)
        run("gcc", "-shared", compiled, "-o", copy.shared, "-Wl,--no-as-needed", *needs,
            f"-Wl,-soname,{soname},--undefined-version,--version-script={copy.version_script}")
        run("ar", "rc", copy.static, compiled)
        return copy

    def assert_finds(self, faults, pattern):
        self.assertRegex("\n".join(faults), pattern)


@unittest.skipIf(sys.maxsize < 2**32, "the baseline describes a 64-bit machine")
class AgainstTheBaseline(Trial):
    GROWTH = ("frame.h", SPAN_END, "uint64_t more; const char *note;" + SPAN_END)

    def test_additions_pass(self):
        copy = self.built(
            self.GROWTH,
            ("context.h", "} ud_context_options;", "void (*tick)(void *); } ud_context_options;"),
            ("file.h", CRC, CRC + "\nenum { UD_NEW = 1 };\nUD_API void ud_new(ud_file *file);"),
            ("map", "ULTIMADATA_1.0 {", "ULTIMADATA_1.99 { ud_new; };\nULTIMADATA_1.0 {"))
        for check in (baseline.check_abi, baseline.check_constants, baseline.check_spellings):
            self.assertEqual(check(copy), [])
        self.assertNotIn("ud_new", "".join(baseline.check_version_nodes(copy, "1.99.0")))
        self.assert_finds(baseline.check_version_nodes(copy, "1.100.0"), "ud_new is new")

    def test_changed_functions_fail(self):
        for new in ("", CRC.replace("size_t size", "uint32_t size"),
                    CRC.replace("size)", "size, uint32_t flags)"),
                    CRC.replace("uint32_t ud", "int32_t ud")):
            with self.subTest(new):
                self.assert_finds(baseline.check_abi(self.built(("file.h", CRC, new))), "ud_crc32")

    def test_changes_that_abidiff_passes_fail(self):
        for new in (CRC.replace("size_t", "uint64_t"), CRC.replace("const ", "")):
            with self.subTest(new):
                copy = self.changed(("file.h", CRC, new))
                self.assert_finds(baseline.check_spellings(copy), "ud_crc32 was")

    def test_a_function_that_moves_to_another_node_fails(self):
        self.assert_finds(baseline.check_abi(self.built(*MOVE)), "ud_crc32")

    def test_changed_fields_fail_even_in_a_struct_that_grows(self):
        for new in ("", "int32_t length;", "uint32_t count;", "uint32_t length; uint64_t more2;",
                    "uint32_t length; const uint8_t *other;"):
            with self.subTest(new):
                copy = self.built(self.GROWTH, ("frame.h", SPAN_LENGTH, new))
                self.assert_finds(baseline.check_abi(copy), "ud_span")

    def test_fields_that_change_places_fail(self):
        copy = self.built(("frame.h", "int32_t hot_y;", "int32_t hot_x ;"),
                          ("frame.h", "int32_t hot_x;", "int32_t hot_y;"))
        self.assert_finds(baseline.check_abi(copy), "ud_frame_info")

    def test_a_changed_callback_fails(self):
        copy = self.built(("context.h", "uint64_t offset", "uint32_t offset"))
        self.assert_finds(baseline.check_abi(copy), "ud_context_options")

    def test_changed_constants_fail(self):
        faults = baseline.check_constants(self.changed(
            ("status.h", "UD_END = 1", "UD_END = 2"), ("status.h", "0xFFFFFFFFu", "0xFFFFu"),
            ("view.h", "UD_VIEW_CUT =", "UD_VIEW_SLICE =")))
        self.assertEqual(faults, ["UD_END was 1 and is 2", "UD_NONE was 4294967295 and is 65535",
                                  "UD_VIEW_CUT was 1 and is gone"])


class WithinARelease(Trial):
    def test_exports_that_disagree(self):
        faults = self.built(("map", "ud_crc32;", "ud_secret; ud_absent;"),
                            code="void ud_secret(void) {}\n").check_exports()
        self.assertCountEqual(faults, [
            "ud_crc32 is missing from the version script",
            "ud_crc32 is missing from the shared library", "ud_secret is missing from the headers",
            "ud_absent is missing from the headers",
            "ud_absent is missing from the shared library"])
        self.assertEqual(self.built(*MOVE).check_exports(), ["ud_crc32 is in no release's node"])

    def test_wrong_linkage_and_a_bare_symbol(self):
        copy = self.built(code="int inflate;\n", soname="libultimadata.so.2", needs=["-lm"])
        self.assert_finds(copy.check_linkage(), r"SONAME.*so\.2.*\nNEEDED.*libm")
        self.assertEqual(copy.check_static_symbols(), ["inflate has no prefix"])

    def test_headers_that_do_not_stand_alone(self):
        for edit, failing in ((('#include "surface.h"', ""), ["gcc", "clang", "g++", "clang++"]),
                              ((SPAN_LENGTH, "uint32_t class;"), ["g++", "clang++"]),
                              ((SPAN_LENGTH, "union { uint32_t length; };"), ["gcc", "clang"])):
            with self.subTest(edit):
                copy = self.changed(("frame.h", *edit))
                copy.headers = [path for path in copy.headers if path.name == "frame.h"]
                self.assertEqual([fault.split()[0] for fault in copy.check_headers_alone()],
                                 failing)

    def test_a_header_that_is_left_out_and_has_no_c_linkage(self):
        copy = self.changed(("ultimadata.h", '#include "png.h"', ""),
                            ("png.h", "UD_BEGIN_DECLS", ""), ("png.h", "UD_END_DECLS", ""))
        self.assertEqual(copy.check_umbrella(), ["ultimadata.h leaves out png.h"])
        self.assert_finds(copy.check_c_linkage(), "ud_png_band_free")

    def test_what_a_binding_cannot_express(self):
        copy = self.changed(("frame.h", SPAN_END, SPAN_END + """
            typedef enum { UD_A, BARE } ud_kind;
            typedef struct ud_bad {
                long count; uint32_t bits : 3; ud_span span; union { uint8_t a; } either;
                void (*hear)(int code);
            } ud_bad;
            ud_span ud_copy(void);
            void print(const char *format, ...);
            static inline void ud_help(void) {}
            extern uint32_t ud_global;
            #define UD_TWICE(x) (2 * (x))
            """))
        faults = copy.check_types() + copy.check_names()
        for fault in ("ud_kind uses enum", "ud_bad does not begin with struct_size",
                      "ud_bad.count uses long", "ud_bad has a bit-field",
                      "ud_bad.span has ud_span by value", "ud_bad.either uses union",
                      "ud_bad.hear uses int", "ud_copy has ud_span by value", "print is variadic",
                      "ud_help is inline", "ud_global is a variable", "UD_TWICE is a macro",
                      "print has no prefix", "BARE has no prefix"):
            self.assertIn(fault, faults)

    def test_tail_padding_on_each_kind_of_machine(self):
        for fields, targets in (("uint32_t more;", ["x86_64-linux-gnu"]),
                                ("uint64_t wide; void *more;",
                                 ["i686-w64-mingw32", "arm-linux-gnueabihf"])):
            with self.subTest(fields):
                faults = self.changed(("frame.h", SPAN_END, fields + SPAN_END)).check_tail_padding()
                self.assertEqual([fault.partition(":")[0] for fault in faults], targets)
                self.assert_finds(faults, "ud_span has tail padding")
