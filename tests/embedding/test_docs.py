"""Every block of C in the manual is a whole translation unit, and builds without a warning."""

import re

import installed
from installed import ROOT, STRICT, code_blocks, pkg_config, run


class Manual(installed.Case):
    def build(self, page):
        """Gives how many blocks there were. Programs are linked too."""
        blocks = code_blocks(page, "c")
        for line, code in blocks:
            link = pkg_config("ultimadata") if re.search(r"^int main\(", code, re.M) else ["-c"]
            for compiler in ("gcc", "clang"):
                run(compiler, "-std=c11", "-O1", *STRICT, "-I", installed.PREFIX / "include", "-xc",
                    "-", *link, "-o", self.scratch / "out", input=f'#line {line} "{page}"\n{code}')
        return len(blocks)

    def test_the_code_builds(self):
        count = 0
        for page in [ROOT / "README.md", *sorted(ROOT.glob("doc/*.md"))]:
            with self.subTest(page.name):
                count += self.build(page)
        self.assertGreater(count, 0)

    def test_a_warning_fails_and_names_its_line(self):
        page = self.scratch / "page.md"
        page.write_text("- A list\n\n  ```c\n  void idle(void)\n  { int unused; }\n  ```\n")
        with self.assertRaisesRegex(AssertionError, r"page\.md:5:.*unused"):
            self.build(page)
