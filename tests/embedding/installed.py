"""What these tests share: the tree that run.sh installed, and running tools against it."""

import os
import pathlib
import re
import shlex
import subprocess
import tempfile
import textwrap
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
WORK = pathlib.Path(os.environ.get("UD_BUILD_DIR", ROOT / "build")) / "embedding"
PREFIX = WORK / "prefix"
SAMPLE = WORK / "sample"
COMMAND = PREFIX / "bin/ultimadata"
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]

# What a user sets after installing to an unusual place.
FINDING = {"PKG_CONFIG_PATH": str(PREFIX / "lib/pkgconfig"), "LD_LIBRARY_PATH": str(PREFIX / "lib")}


def attempt(*command, env=FINDING, **options):
    plain = {name: value for name, value in os.environ.items() if name not in FINDING}
    return subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8",
                          env=plain | {"LC_ALL": "C.UTF-8"} | env, **options)


def run(*command, status=0, **options):
    """Insists on the exit status, and gives the standard output."""
    result = attempt(*command, **options)
    if result.returncode != status:
        raise AssertionError(f"{shlex.join(result.args)} exited {result.returncode}:\n"
                             f"{result.stdout}{result.stderr}")
    return result.stdout


def pkg_config(*arguments, **options):
    return shlex.split(run("pkg-config", "--cflags", "--libs", *arguments, **options))


def dynamic_entries(binary, kind):
    """The values of an ELF file's entries of one kind, such as NEEDED."""
    return re.findall(rf"\({kind}\).*\[(.*)\]", run("readelf", "--dynamic", binary))


def code_blocks(page, language):
    """The fenced blocks of a Markdown page, each as its first line's number and its text."""
    text = page.read_text(encoding="utf-8")
    blocks = re.finditer(rf"^ *```{language} *\n(.*?)^ *```", text, re.M | re.S)
    return [(text.count("\n", 0, block.start(1)) + 1, textwrap.dedent(block[1]))
            for block in blocks]


class Case(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.scratch = pathlib.Path(scratch.name)
