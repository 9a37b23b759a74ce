"""Atlases, animations and Tiled maps of the corpus, against its expected tables and pictures."""

import json
import unittest
import zlib

import numpy
from numpy.testing import assert_array_equal

import harness
import readers
from harness import run
from readers import properties

CORPUS = harness.corpus()
U7, U8 = CORPUS / "u7-world", CORPUS / "u8-world"
U7_SHAPES = U7 / "STATIC/SHAPES.VGA"
U7_FRAMES = CORPUS / "expected/u7-world/STATIC/SHAPES.VGA.frames.tsv"
U8_SHAPES = U8 / "ENGLISH/STATIC/U8SHAPES.FLX"
U8_FRAMES = CORPUS / "expected/u8-world/U8SHAPES.FLX.frames.tsv"


class Atlases(harness.Case):
    def assert_atlas(self, file, expected, *options):
        stem = self.scratch / file.name
        run("atlas", file, "-o", stem, *options)
        self.assert_same_rows(harness.read_table(expected), readers.atlas_rows(stem))
        return [readers.fullness(index) for index, _ in readers.sheets(stem)]

    def test_ultima_7_fills_its_sheets(self):
        self.assertGreaterEqual(*self.assert_atlas(U7_SHAPES, U7_FRAMES), 0.8)
        for side in (1024, 512):
            *full, _ = self.assert_atlas(U7_SHAPES, U7_FRAMES, "--max-size", side)
            self.assertGreaterEqual(min(full), 0.8)

    def test_ultima_8(self):
        compressed, = (CORPUS / "u8-world-floppy").rglob("U8SHAPES.CMP")
        names = "U8SHAPES.FLX", "U8GUMPS.FLX", "U8FONTS.FLX", "U8MOUSE.shp"
        for file in [compressed, *map(U8_SHAPES.with_name, names)]:
            with self.subTest(file.name):
                self.assert_atlas(file, U8_FRAMES.with_name(file.name + ".frames.tsv"))


class Animations(harness.Case):
    def animate(self, *arguments):
        run("animate", *arguments, "-o", self.scratch / "film.png")
        return readers.animation(self.scratch / "film.png")

    def test_the_shape_with_the_most_frames(self):
        for file, expected in ((U7_SHAPES, U7_FRAMES), (U8_SHAPES, U8_FRAMES)):
            rows = [{key: int(value, 16 if key == "crc32" else 10) for key, value in row.items()}
                    for row in harness.read_table(expected)]
            shape = max(rows, key=lambda row: (row["frame"], row["record"]))["record"]
            rows = [row for row in rows if row["record"] == shape]
            frames, delays = self.animate(file, "--shape", shape)
            self.assertEqual(delays, [100] * len(rows))
            hot_x, hot_y = (max(row[key] for row in rows if row["width"])
                            for key in ("hot_x", "hot_y"))
            for row, frame in zip(rows, frames):
                part = frame[hot_y - row["hot_y"]:, hot_x - row["hot_x"]:]
                part = part[:row["height"], :row["width"]]
                self.assertEqual(zlib.crc32(part.tobytes()), row["crc32"])
                self.assertEqual((frame != 255).sum(), (part != 255).sum())

    def test_a_view_equals_render_at_each_time(self):
        view = U8, "--map", 3, "--rect", "1171,2613,457,301"
        frames, delays = self.animate(*view)
        self.assertEqual(delays, [33.33] * 72)
        self.assertFalse(numpy.array_equal(frames[0], frames[7]))
        for number, time in (0, 0), (7, 234), (71, 2367):
            assert_array_equal(frames[number], self.render(*view, "--time", time))


class Maps(readers.TiledCase):
    @unittest.skipUnless(readers.RASTERIZER, "needs tmxrasterizer, of the package tiled")
    def test_tiled_draws_the_village(self):
        exported = self.assert_drawn_as_rendered(U8, "--map", 3, most_blended=0.01)
        self.assertTrue(any(int(thing.get("gid")) & readers.FLIPPED for thing in exported.objects))

    @unittest.skipUnless(readers.RASTERIZER, "needs tmxrasterizer, of the package tiled")
    def test_tiled_draws_a_superchunk(self):
        self.assert_drawn_as_rendered(U7, "--rect", "4096,8192,2048,2048", most_blended=0.01)

    def test_objects_and_contents_are_those_of_the_map(self):
        exported = self.export(U8, "--map", 3, "--hidden", "--no-npcs",
                               "--rect", "-8500,-500,17000,9000")
        got = []

        def add(source, depth, place, about):
            got.append(dict(zip("source depth x y z shape frame".split(),
                                map(str, (source, depth, *place, about["shape"], about["frame"])))))
            inside = about.get("contents", [])
            for each in json.loads(inside) if isinstance(inside, str) else inside:
                add(source, depth + 1, (0, 0, 0), each)

        for thing in exported.objects:
            about = properties(thing)
            add(thing.get("type"), 0, (about["world_x"], about["world_y"], about["height"]), about)
        self.assert_same_rows(got, harness.read_table(U8_FRAMES.with_name("map3.objects.tsv")))


if __name__ == "__main__":
    unittest.main()
