"""Ultima VIII's objects and pictures, against an independent reader and renderer."""

import re
import shutil
import struct
import unittest

import numpy

import harness
from harness import read_table, table

CORPUS = harness.corpus()
EXPECTED = CORPUS / "expected/u8-world"
WORLD = CORPUS / "u8-world"
PLACES = ((3, "1000,2300,1280,960"), (4, "-640,3400,1280,960"))


def records(path):
    data = path.read_bytes()
    count, = struct.unpack_from("<I", data, 0x54)
    return [data[offset:offset + size]
            for offset, size in struct.iter_unpack("<II", data[128:128 + 8 * count])]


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
        compressed = CORPUS / "u8-world-floppy/U8SHAPES.CMP"
        shutil.copyfile(compressed, floppy / "STATIC/U8SHAPES.CMP")
        got = [self.render(floppy, "--map", number, "--rect", rect) for number, rect in PLACES]

        # It holds only some of the shapes, so compare with a U8SHAPES.FLX that has just those.
        plain = records(WORLD / "ENGLISH/STATIC/U8SHAPES.FLX")
        kept = [shape if packed else b"" for shape, packed in zip(plain, records(compressed))]
        (floppy / "STATIC/U8SHAPES.CMP").unlink()
        (floppy / "STATIC/U8SHAPES.FLX").write_bytes(harness.flx(kept))
        for picture, (number, rect) in zip(got, PLACES):
            self.assertGreater(len(numpy.unique(picture)), 10)
            wanted = self.render(floppy, "--map", number, "--rect", rect)
            self.assertEqual((picture != wanted).sum(), 0)


if __name__ == "__main__":
    unittest.main()
