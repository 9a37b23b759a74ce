"""The installed library against the rules of doc/abi.md."""

import sys
import unittest

import baseline
import installed
from interface import Interface

LIBRARY = Interface(installed.PREFIX, baseline.VERSION_SCRIPT)


class Rules(installed.Case):
    def assert_no(self, faults):
        self.assertFalse(faults, "\n" + "\n".join(faults))

    @unittest.skipIf(sys.maxsize < 2**32, "the baseline describes a 64-bit machine")
    def test_released_functions_and_structs_are_unchanged(self):
        self.assert_no(baseline.check_abi(LIBRARY))

    def test_what_abidiff_cannot_see_is_unchanged(self):
        self.assert_no(baseline.check_constants(LIBRARY) + baseline.check_spellings(LIBRARY))

    def test_new_functions_are_in_this_version_s_node(self):
        version = installed.run("pkg-config", "--modversion", "ultimadata")
        self.assert_no(baseline.check_version_nodes(LIBRARY, version))

    def test_headers_version_script_and_exports_agree(self):
        self.assert_no(LIBRARY.check_exports())

    def test_the_soname_is_1_and_only_libc_is_needed(self):
        self.assert_no(LIBRARY.check_linkage())

    def test_every_name_has_the_prefix(self):
        self.assert_no(LIBRARY.check_static_symbols() + LIBRARY.check_names())

    def test_each_header_compiles_alone(self):
        self.assert_no(LIBRARY.check_headers_alone())

    def test_one_header_gives_everything_to_c_and_cpp(self):
        self.assert_no(LIBRARY.check_umbrella() + LIBRARY.check_c_linkage())

    def test_a_binding_can_express_every_type(self):
        self.assert_no(LIBRARY.check_types())

    def test_no_struct_has_tail_padding(self):
        self.assert_no(LIBRARY.check_tail_padding())
