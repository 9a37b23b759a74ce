"""What the tests of the command share: running it, reading tables, and making files by hand."""

import collections
import gzip
import os
import pathlib
import struct
import subprocess
import sys
import tempfile
import unittest

import numpy
from PIL import Image

SKIP = 77


def run(*arguments, status=0, program="UD_COMMAND", **options):
    """Runs the command, and insists on its exit status and on no sanitizer report."""
    command = [os.environ[program], *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    if result.returncode != status or "Sanitizer" in result.stderr:
        raise AssertionError(f"{command} exited {result.returncode}:\n{result.stderr}")
    return result


def parse_table(text):
    header, *lines = text.rstrip("\n").split("\n")
    return [dict(zip(header.split("\t"), line.split("\t"), strict=True)) for line in lines]


def table(*arguments, **options):
    return parse_table(run(*arguments, **options).stdout)


def read_table(path):
    data = path.read_bytes()
    return parse_table((gzip.decompress(data) if path.suffix == ".gz" else data).decode())


def pixels(path):
    with Image.open(path) as picture:
        return numpy.asarray(picture)


def kernel_sets():
    """The sets that this machine runs."""
    def runs(name):
        command = [os.environ["UD_COMMAND"], "info", "missing", "--kernels", name]
        return subprocess.run(command, capture_output=True).returncode == 1
    return [name for name in ("c", "avx2", "avx512", "neon") if runs(name)]


def with_table(header, records):
    table_bytes, body = b"", b""
    for record in records:
        offset = 128 + 8 * len(records) + len(body)
        table_bytes += struct.pack("<II", offset if record else 0, len(record))
        body += record
    return header.ljust(128, b"\0") + table_bytes + body


def flex(records, title=b"test"):
    header = title.ljust(80, b"\0") + b"\0\x1a\xff\xff" + struct.pack("<II", len(records), 0xCC)
    return with_table(header, records)


def flx(records):
    return with_table(b"\x1a" * 82 + struct.pack("<HII", 0, len(records), 1), records)


def named(name, data):
    return name.ljust(13, b"\0") + data


def u7_shape(*frames):
    """Each frame is (right, left, above, below, [(x, y, pixels), ...])."""
    offsets, body = b"", b""
    for *extents, spans in frames:
        offsets += struct.pack("<I", 4 + 4 * len(frames) + len(body))
        body += struct.pack("<4h", *extents)
        for x, y, pixels in spans:
            body += struct.pack("<Hhh", 2 * len(pixels), x, y) + pixels
        body += b"\0\0"
    return struct.pack("<I", 4 + len(offsets) + len(body)) + offsets + body


class Case(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.scratch = pathlib.Path(scratch.name)

    def write(self, name, data):
        path = self.scratch / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        return path

    def render(self, *arguments, **options):
        run("render", *arguments, "-o", self.scratch / "render.png", **options)
        return pixels(self.scratch / "render.png")

    def assert_same_rows(self, got, wanted):
        """As multisets, on the columns that `wanted` has."""
        self.assertTrue(wanted)
        columns = list(wanted[0])
        have, want = (collections.Counter(tuple(row[c] for c in columns) for row in rows)
                      for rows in (got, wanted))
        if have != want:
            self.fail(f"{columns}: extra {list(have - want)[:5]}, missing {list(want - have)[:5]}")


def corpus():
    """The corpus's folder. Ends the test as skipped if there is none."""
    if not os.environ.get("UD_CORPUS"):
        print("UD_CORPUS is not set")
        sys.exit(SKIP)
    return pathlib.Path(os.environ["UD_CORPUS"])
