"""What the tests of the Python package share. run.sh sets the environment."""

import os
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

import ultimadata as ud

PREFIX = Path(os.environ["UD_PREFIX"])
U7 = Path(os.environ["UD_SAMPLE"]) / "ultima7"
U8 = Path(os.environ["UD_SAMPLE"]) / "ultima8"


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


def command(*arguments):
    """The rows that the installed command prints, as dicts of strings."""
    text = subprocess.check_output([PREFIX / "bin/ultimadata", *arguments], text=True)
    header, *rows = [line.split("\t") for line in text.splitlines()] or [[]]
    return [dict(zip(header, row)) for row in rows]


def flex(*records):
    """A Flex file, laid out by hand."""
    header = b"By hand".ljust(80, b"\0") + struct.pack("<III", 0xFFFF1A00, len(records), 0xCC)
    table, offset = b"", 128 + 8 * len(records)
    for record in records:
        table += struct.pack("<II", offset if record else 0, len(record))
        offset += len(record)
    return header.ljust(128, b"\0") + table + b"".join(records)


def around_avatar(game, width=320, height=200):
    """The screen rectangle that has the Avatar in its middle."""
    start = ud.Save.start(game).info
    x, y = game.world_to_screen(start.x, start.y, start.z)
    return ud.Rect(x - width // 2, y - height // 2, width, height)
