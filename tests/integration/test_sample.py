"""The two installs that the sample program makes, as the command sees them."""

import itertools
import json
import pathlib
import re
import struct
import tempfile
import unittest

import numpy
from numpy.testing import assert_array_equal
from PIL import Image

import harness
from harness import run, table

ROOT = pathlib.Path(__file__).resolve().parents[2]
# Each game's options, from the script that makes the committed pictures.
VIEWS = {name: options.split() for name, options in re.findall(
    r'render "\$sample/(\w+)" \S+ (.*)', (ROOT / "examples/quickstart.sh").read_text())}
PEOPLE = ["avatar", "orrin", "tamsin", "perrin", "isaude"]


def setUpModule():
    global SAMPLE
    scratch = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(scratch.cleanup)
    SAMPLE = pathlib.Path(scratch.name) / "Île"
    run(SAMPLE, program="UD_SAMPLE")


def contents(rows):
    return [(int(row["depth"]), row["name"].lower(), int(row["quantity"])) for row in rows]


def colours(path):
    with Image.open(path) as picture:
        return numpy.asarray(picture.convert("RGB"))


class EitherGame:
    """A subclass gives its `name`, the units in a `lift`, a pixel `over_the_bed` and its `art`."""

    @property
    def game(self):
        return SAMPLE / self.name

    def picture(self, *options):
        path = self.scratch / "picture.png"
        self.assertEqual(run("render", self.game, *options, "-o", path).stderr, "")
        return colours(path)

    def near_avatar(self, rect, *options):
        return self.picture("--around-avatar", "--rect", rect, *options)

    def test_the_committed_picture_is_what_it_renders(self):
        committed = ROOT / "doc/images" / f"{self.name}.png"
        assert_array_equal(self.picture(*VIEWS[self.name]), colours(committed))
        self.assertLess(committed.stat().st_size, 250_000)

    def test_people_and_their_belongings(self):
        people = table("npcs", self.game)
        self.assertEqual([row["name"].lower() for row in people], PEOPLE)
        self.assertEqual([int(row["z"]) for row in people], [0, 0, 0, self.lift, 0])
        carried = table("npcs", self.game, "--carried")
        self.assertEqual(
            [contents(row for row in carried if row["npc"] == person["id"]) for person in people],
            [[(1, "bag", 0), (2, "coin", 12), (2, "loaf", 0)], [(1, "key", 0)], [(1, "loaf", 0)],
             [(1, "coin", 3)], [(1, "bag", 0), (2, "coin", 40)]])

    def test_chests_eggs_and_doors(self):
        rows = contents(table("objects", self.game))
        chests = [list(itertools.takewhile(lambda row: row[0] > 0, rows[at + 1:]))
                  for at, row in enumerate(rows) if row[1] == "chest"]
        self.assertCountEqual(chests, [[(1, "key", 0), (1, "bag", 0), (2, "coin", 99)],
                                       [(1, "bag", 0), (2, "bag", 0), (3, "coin", 100)]])
        self.assertEqual(rows.count((0, "egg", 0)), 2)
        self.assertEqual(rows.count((0, "door", 0)), 4)

    def test_no_two_boxes_overlap(self):
        sizes = {row["shape"]: [int(row["size_" + axis]) for axis in "xyz"]
                 for row in table("types", self.game)}
        rows = [row for row in table("objects", self.game) + table("npcs", self.game)
                if row.get("depth", "0") == "0" and sizes[row["shape"]][2]]
        self.assertGreater(len(rows), 400)
        size = numpy.array([sizes[row["shape"]] for row in rows])
        low = numpy.array([[int(row[axis]) for axis in "xyz"] for row in rows]) - size * [1, 1, 0]
        meets = (low[:, None] < (low + size)[None]).all(axis=2)
        assert_array_equal(meets & meets.T, numpy.eye(len(rows), dtype=bool))

    def test_the_roof_lifts(self):
        red, green, blue = self.near_avatar(self.over_the_bed)[0, 0].astype(int)
        self.assertGreater(red, max(green, blue) + 50)
        red, green, blue = self.near_avatar(self.over_the_bed, "--below", 5 * self.lift)[0, 0]
        self.assertTrue(red < green < blue)

    def test_the_sea_moves_and_comes_round(self):
        first, later, again = (self.near_avatar("-700,200,128,128", "--time", time)
                               for time in (0, 300, 2400))
        self.assertTrue((first[:, :, 2] > first[:, :, 0]).all())
        self.assertTrue((first != later).any())
        assert_array_equal(first, again)

    def test_every_frame_decodes(self):
        for name, records in self.art.items():
            rows = table("frames", self.game / "STATIC" / name)
            self.assertGreaterEqual(len({row["record"] for row in rows if int(row["painted"])}),
                                    records, name)


class Ultima7(EitherGame, harness.Case):
    name, lift = "ultima7", 1
    over_the_bed = "-64,-180,1,1"
    art = {"SHAPES.VGA": 200, "FONTS.VGA": 1, "GUMPS.VGA": 2, "POINTERS.SHP": 1}

    def test_it_has_an_identity_of_its_own(self):
        self.assertEqual(json.loads(run("info", self.game, "--json").stdout)["identity"],
                         "GULLHAVEN")

    def test_night_is_dark_but_for_its_lights(self):
        day, night = (self.near_avatar("-200,-200,400,200", "--palette-slot", slot)[:, :, 0]
                      for slot in (0, 2))
        self.assertLess(night.mean(), day.mean() / 2)
        self.assertTrue(((night > 200) & (day < 80)).any())


class Ultima8(EitherGame, harness.Case):
    name, lift = "ultima8", 8
    over_the_bed = "128,-128,1,1"
    art = {"U8SHAPES.FLX": 400, "U8FONTS.FLX": 1, "U8GUMPS.FLX": 2, "U8MOUSE.SHP": 1}

    def test_people_can_walk(self):
        actions = (self.game / "STATIC/ANIM.DAT").read_bytes()
        for person in table("npcs", self.game):
            (table_at,) = struct.unpack_from("<I", actions, 4 * int(person["shape"]))
            (walk_at,) = struct.unpack_from("<I", actions, table_at)
            self.assertEqual(actions[walk_at], 4)
            southward = actions[walk_at + 4 + 4 * 24:][:24]
            self.assertEqual(list(struct.iter_unpack("<H2xbx", southward)),
                             [(13, 4), (12, 4), (14, 4), (12, 4)])


class Program(harness.Case):
    def test_a_second_run_gives_the_same_bytes(self):
        def files(folder):
            return {path.relative_to(folder): path.read_bytes()
                    for path in folder.rglob("*") if path.is_file()}
        self.write("ultima7/STATIC/SHAPES.VGA", b"stale")
        run(self.scratch, program="UD_SAMPLE")
        self.assertTrue(files(self.scratch) == files(SAMPLE))

    def test_bad_arguments(self):
        self.assertIn("usage", run(program="UD_SAMPLE", status=2).stderr)
        blocked = self.write("file", b"")
        self.assertIn(str(blocked), run(blocked, program="UD_SAMPLE", status=1).stderr)


if __name__ == "__main__":
    unittest.main()
