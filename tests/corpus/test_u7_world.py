"""Ultima VII's objects and pictures, against an independent reader and Exult."""

import re
import unittest

import numpy

import harness
from harness import read_table, run, table

CORPUS = harness.corpus()
EXPECTED = CORPUS / "expected"
WORLD = CORPUS / "u7-world"


def patch_for(expected):
    """The options that go with a file of expected results."""
    mod = expected.parent.name
    return [] if mod == "u7-world" else ["--patch", CORPUS / "u7-mods" / mod / "patch"]


class World(harness.Case):
    def test_objects(self):
        tables = sorted(EXPECTED.glob("u7-*/**/map0.objects.tsv.gz"))
        self.assertEqual(len(tables), 3)
        for expected in tables:
            with self.subTest(expected):
                self.assert_same_rows(table("objects", WORLD, "--map", 0, *patch_for(expected)),
                                      read_table(expected))

    def test_pictures_match_exult(self):
        pictures = sorted(EXPECTED.glob("u7-*/**/map0_*.png"))
        self.assertEqual(len(pictures), 8)
        for expected in pictures:
            *rect, below = re.findall(r"\d+", expected.name)[1:]
            got = self.render(WORLD, "--rect", ",".join(rect), "--below", below, "--no-npcs",
                              *patch_for(expected))
            alike = (got == harness.pixels(expected)).mean()
            print(f"{expected.parent.name}/{expected.name}: {alike:.4%}")
            with self.subTest(expected):
                self.assertGreaterEqual(alike, 0.998)

    def test_pieces_and_threads_equal_one_piece(self):
        whole = self.render(WORLD, "--rect", "4500,8900,1200,1000", "--threads", 1)
        threaded = self.render(WORLD, "--rect", "4500,8900,1200,1000", "--threads", 5)
        self.assertTrue(numpy.array_equal(whole, threaded))
        for x, y, width, height in ((1, 1, 1, 1), (333, 77, 97, 411), (700, 650, 500, 13)):
            piece = self.render(WORLD, "--rect", f"{4500 + x},{8900 + y},{width},{height}")
            self.assertTrue(numpy.array_equal(piece, whole[y:y + height, x:x + width]))

    def test_the_demo_loads_and_renders(self):
        demo = CORPUS / "u7-demo"
        self.assertIn("demo", run("info", demo).stdout)
        self.assertTrue(any(row["name"] for row in table("types", demo)))
        first = next(row for row in table("objects", demo) if row["depth"] == "0")
        rect = f"{8 * int(first['x']) - 160},{8 * int(first['y']) - 100},320,200"
        self.assertFalse(numpy.array_equal(self.render(demo, "--rect", rect),
                                           self.render(demo, "--rect", rect, "--below", 0)))


if __name__ == "__main__":
    unittest.main()
