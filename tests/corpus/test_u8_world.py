"""Ultima VIII's objects and pictures, against an independent reader and renderer."""

import re
import shutil
import unittest

import numpy

import harness
from harness import read_table, table

CORPUS = harness.corpus()
EXPECTED = CORPUS / "expected/u8-world"
WORLD = CORPUS / "u8-world"


class World(harness.Case):
    def test_objects(self):
        for number in (3, 4, 5):
            with self.subTest(number):
                self.assert_same_rows(table("objects", WORLD, "--map", number),
                                      read_table(EXPECTED / f"map{number}.objects.tsv"))

    def assert_draws(self, game, expected, *options):
        number, *rect = re.findall(r"-?\d+", expected.name)
        got = self.render(game, "--map", number, "--rect", ",".join(rect), *options)
        self.assertEqual((got != harness.pixels(expected)).sum(), 0)

    def test_pictures_exactly_on_every_kernel_set(self):
        pictures = sorted(EXPECTED.glob("map*.png"))
        self.assertEqual(len(pictures), 6)
        for expected in pictures:
            for kernels in harness.kernel_sets():
                with self.subTest(expected, kernels=kernels):
                    self.assert_draws(WORLD, expected, "--kernels", kernels)

    def test_pieces_and_threads_equal_one_piece(self):
        for number, left, top in ((3, 1300, 2500), (4, -300, 3600), (5, 300, 600)):
            def draw(x, y, width, height, threads=1):
                return self.render(WORLD, "--map", number, "--threads", threads,
                                   "--rect", f"{left + x},{top + y},{width},{height}")
            whole = draw(0, 0, 600, 500)
            self.assertTrue(whole.any())
            self.assertTrue(numpy.array_equal(whole, draw(0, 0, 600, 500, threads=5)))
            tiles = [[draw(x, y, 150, 125) for x in range(0, 600, 150)] for y in range(0, 500, 125)]
            self.assertTrue(numpy.array_equal(whole, numpy.block(tiles)))

    def test_a_floppy_install_uses_the_compressed_shapes(self):
        floppy = self.scratch / "ultima8"
        shutil.copytree(WORLD / "ENGLISH", floppy, copy_function=shutil.copyfile,
                        ignore=shutil.ignore_patterns("U8SHAPES.FLX"))
        for folder in (floppy, *floppy.iterdir()):
            folder.chmod(0o755)
        shutil.copyfile(CORPUS / "u8-world-floppy/U8SHAPES.CMP", floppy / "STATIC/U8SHAPES.CMP")
        rect = ("--rect", "1600,2720,320,200", "--below", 1)
        got, wanted = self.render(floppy, *rect), self.render(WORLD, *rect)
        # The compressed file holds only a part of the shapes.
        self.assertGreater((got == wanted).mean(), 0.5)


if __name__ == "__main__":
    unittest.main()
