"""The atlas verb, on files made by hand."""

import json
import os
import random
import struct
import sys
import unittest
import zlib

import numpy
from numpy.testing import assert_array_equal

import harness
import readers
import u7_install
import u8_install
from harness import flex, run, table, u7_shape
from readers import cut, rectangle

HOOK = (1, 1, 1, 0, [(-1, -1, b"\1\2\3"), (1, 0, b"\4")])
MOVED_HOOK = (-3, 5, 0, 1, [(-5, 0, b"\1\2\3"), (-3, 1, b"\4")])
FILLED_HOOK = (1, 1, 1, 0, [(-1, -1, b"\1\2\3"), (-1, 0, b"\xff\xff\4")])


def block(width, height, index):
    return 0, width - 1, height - 1, 0, [(1 - width, -row, bytes([index]) * width)
                                         for row in range(height)]


def jumble():
    dice = random.Random(8)
    return [u7_shape(*(block(dice.randint(1, 40), dice.randint(1, 40), frame)
                       for frame in range(20))) for _ in range(15)]


class Atlas(harness.Case):
    def setUp(self):
        super().setUp()
        self.write("palettes.flx", u7_install.static_files()["PALETTES.FLX"])
        self.stem = self.scratch / "out/sheet"

    def atlas(self, records, *options, **settings):
        self.file = self.write("art.vga", flex(records))
        self.result = run("atlas", self.file, "-o", self.stem, *options, **settings)
        return readers.sheets(self.stem) if self.stem.parent.exists() else None

    def assert_equals_frames(self, *options):
        rows = readers.atlas_rows(self.stem)
        self.assert_same_rows(table("frames", self.file, *options), rows)

    def test_a_frame_and_its_entry(self):
        (index, pixels), = self.atlas([b"", u7_shape(HOOK)])
        self.assertEqual(pixels.tolist(), [[1, 2, 3], [255, 255, 4]])
        self.assertAlmostEqual(index["frames"]["0001_00"]["pivot"].pop("x"), 1 / 3, 12)
        self.assertEqual(index["frames"], {"0001_00": {
            "frame": {"x": 0, "y": 0, "w": 3, "h": 2}, "rotated": False, "trimmed": False,
            "spriteSourceSize": {"x": 0, "y": 0, "w": 3, "h": 2}, "sourceSize": {"w": 3, "h": 2},
            "pivot": {"y": 0.5}, "hotSpot": {"x": 1, "y": 1}}})
        self.assertEqual((index["meta"]["image"], index["meta"]["size"]),
                         ("sheet.png", {"w": 3, "h": 2}))
        shown = readers.colours(self.stem.with_suffix(".png"), "RGBA")
        self.assertEqual((shown[1, 2].tolist(), shown[1, 0, 3]), (u7_install.colour(4) + [255], 0))

    def test_identical_frames_share_a_rectangle_and_keep_their_pivots(self):
        (index, pixels), = self.atlas([u7_shape(HOOK, FILLED_HOOK), u7_shape(MOVED_HOOK)], "--rgba")
        hook, filled, moved = index["frames"].values()
        self.assertEqual(rectangle(hook), rectangle(moved))
        self.assertAlmostEqual(moved["pivot"]["x"], 5 / 3)
        self.assertEqual(cut(pixels, hook)[1].tolist(),
                         [[0] * 4, [0] * 4, u7_install.colour(4) + [255]])
        self.assertEqual(cut(pixels, filled)[1, 0].tolist(), u7_install.colour(255) + [255])

    def test_frames_with_one_checksum_are_told_apart(self):
        twins = [data + struct.pack("<I", zlib.crc32(data)) for data in (b"some", b"more")]
        self.assertEqual(*map(zlib.crc32, twins))
        (index, pixels), = self.atlas([u7_shape(*((7, 0, 0, 0, [(0, 0, row)]) for row in twins))])
        self.assertEqual([cut(pixels, entry).tobytes() for entry in index["frames"].values()],
                         twins)

    def test_sheets_keep_to_their_size_and_padding(self):
        for side, padding in ((40, 0), (128, 0), (100, 3), (2048, 1)):
            with self.subTest(side=side, padding=padding):
                sheets = self.atlas(jumble(), "--max-size", side, "--padding", padding)
                self.assert_equals_frames()
                for index, pixels in sheets:
                    self.assertLessEqual(max(pixels.shape), side)
                    uses = numpy.zeros((side + padding,) * 2, int)
                    for x, y, w, h in set(map(rectangle, index["frames"].values())):
                        uses[y:y + h + padding, x:x + w + padding] += 1
                    self.assertEqual(uses.max(), 1)
                if side == 128:
                    self.assertGreater(min(readers.fullness(i) for i, _ in sheets[:-1]), 0.9)
        self.assertIn("sheet_001.json: this sheet and any after it are left", self.result.stderr)

    def test_threads_change_nothing(self):
        def files(threads):
            self.atlas(jumble(), "--max-size", 128, "--threads", threads)
            return {path.name: path.read_bytes() for path in self.stem.parent.iterdir()}
        self.assertEqual(files(1), files(5))

    def test_tiles_reflections_and_what_hangs_over(self):
        hanging = (0, 0, 0, 0, [(0, 0, b"\7\7\7\7")])
        self.atlas([bytes(range(128)), u7_shape(HOOK, hanging, block(1, 1, 9))],
                   "--reflected", "--padding", 0)
        self.assert_equals_frames("--reflected")
        self.assertEqual((readers.sheets(self.stem)[0][1] == 7).sum(), 2)

    def test_ultima_8_with_empty_frames(self):
        for shapes in ([u8_install.shape(0, 0, [0])],
                       [u8_install.shape(4, 5, [1, 2, 1]), u8_install.shape(0, 0, [0])]):
            self.file = self.write("u8shapes.flx", harness.flx(shapes))
            run("atlas", self.file, "-o", self.stem, "--format", "u8")
            self.assert_equals_frames("--format", "u8")

    def test_labels(self):
        (index, pixels), = self.atlas([b""] * 17 + [u7_shape(HOOK, HOOK)], "--labels")
        self.assert_equals_frames()
        first, second = map(rectangle, index["frames"].values())
        self.assertLess(first[1::-1], second[1::-1])
        x, y = first[:2]
        plate = ["".join({0: " ", 254: "#"}.get(index, "?") for index in row)
                 for row in pixels[y + 3:y + 12, x:x + 21]]
        self.assertEqual(plate, ["                     ",
                                 "   #  ####       ##  ",
                                 "  ##     #      #  # ",
                                 "   #     #  ##  #  # ",
                                 "   #    #       #  # ",
                                 "   #    #       #  # ",
                                 "   #   #    ##  #  # ",
                                 "  ###  #         ##  ",
                                 "                     "])

    def test_a_contact_sheet_is_in_order_over_several_pages(self):
        sheets = self.atlas(jumble(), "--labels", "--max-size", 200)
        self.assertGreater(len(sheets), 3)
        self.assert_equals_frames()
        places = [(page, y + h, x) for page, (index, _) in enumerate(sheets)
                  for x, y, _, h in map(rectangle, index["frames"].values())]
        self.assertEqual(places, sorted(places))
        self.assertLessEqual(max(max(pixels.shape) for _, pixels in sheets), 200)
        coloured = self.atlas(jumble(), "--labels", "--max-size", 200, "--rgba")[0][1]
        painted = sheets[0][1] != 255
        palette = numpy.array([u7_install.colour(index) for index in range(256)])
        assert_array_equal(coloured[..., 3], 255 * painted)
        assert_array_equal(coloured[painted][:, :3], palette[sheets[0][1][painted]])

    def test_names_of_the_output(self):
        file = self.write("pointers.shp", u7_shape(HOOK))
        for given, written in (("a/x.png", "a/x"), ("b/x.JSON", "b/x"), ("c/", "c/atlas")):
            run("atlas", file, "-o", f"{self.scratch}/{given}")
            (index, _), = readers.sheets(self.scratch / written)
        self.assertEqual(index["frames"]["0000_00"]["name"], table("frames", file)[0]["name"])

    @unittest.skipUnless(sys.platform == "linux", "needs file names of any bytes")
    def test_any_name_stays_json(self):
        stem = self.scratch / os.fsdecode(b'a"\\\n\x1b\xff')
        run("atlas", self.write("a.shp", u7_shape(HOOK)), "-o", stem)
        index = json.loads(stem.with_suffix(".json").read_text("utf-8"))
        self.assertEqual(index["meta"]["image"], 'a"\\\n\x1b\ufffd.png')

    def test_a_damaged_frame_is_left_out(self):
        broken = u7_shape(HOOK, HOOK)[:-2] + b"\x40\0"
        (index, _), = self.atlas([u7_shape(HOOK), broken], status=1)
        self.assertIn("record 1, frame 1", self.result.stderr)
        self.assertEqual(list(index["frames"]), ["0000_00", "0001_00"])

    def test_refusals_write_nothing(self):
        art = [u7_shape(HOOK, block(9, 30, 1))]
        for records, options, status, words in (
                (art, ["--max-size", 29], 1, "record 0, frame 1 needs a sheet of 30 pixels"),
                (art, ["--max-size", 30, "--labels"], 1, "needs a sheet of 40 pixels"),
                ([b"", b"text"], [], 1, "holds no frames"),
                (art, ["--palette", self.scratch / "none"], 1, "none: cannot open"),
                (art, ["--max-size", 0], 2, "--max-size takes"),
                (art, ["--padding", -1], 2, "--padding takes")):
            self.assertIsNone(self.atlas(records, *options, status=status))
            self.assertIn(words, self.result.stderr)

    def test_no_index_is_written_without_its_picture(self):
        self.stem.with_suffix(".png").mkdir(parents=True)
        run("atlas", self.write("a.shp", u7_shape(HOOK)), "-o", self.stem, status=1)
        self.assertEqual(os.listdir(self.stem.parent), ["sheet.png"])


if __name__ == "__main__":
    unittest.main()
