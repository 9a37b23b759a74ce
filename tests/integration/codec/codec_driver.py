"""Runs codec-driver, whose path is the test's first argument, and makes data for it."""

import pathlib
import random
import re
import subprocess
import sys
import tempfile
import unittest


class Refused(Exception):
    """The library refused, with a message."""


class DriverTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.input = pathlib.Path(folder.name, "in")
        self.output = pathlib.Path(folder.name, "out")

    def run_driver(self, verb, data, *arguments):
        self.input.write_bytes(data)
        command = [sys.argv[1], verb, self.input, *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode == 1 and re.fullmatch("codec-driver: .*\n", done.stderr):
            raise Refused(done.stderr)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def convert(self, verb, data, *numbers):
        self.run_driver(verb, data, self.output, *numbers)
        return self.output.read_bytes()


def ground(width, height):
    """Dithered 8 x 8 tiles, of one kind of ground for every 128 pixels."""
    chance = random.Random(width)
    kinds = [
        [bytes(chance.choices(range(base, base + 3), k=64)) for _ in range(16)]
        for base in range(8, 256, 24)
    ]
    rows = []
    for _ in range(0, height, 8):
        tiles = []
        for _ in range(0, width, 128):
            tiles += chance.choices(chance.choice(kinds), k=16)
        rows += [b"".join(tile[y:y + 8] for tile in tiles)[:width] for y in range(0, 64, 8)]
    return b"".join(rows[:height])


def main():
    unittest.main(argv=sys.argv[:1])
