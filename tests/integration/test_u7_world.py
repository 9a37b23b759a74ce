"""The verbs and examples that take a game, on an Ultima VII install made by hand."""

import json
import unittest
import zlib

import numpy
from numpy.testing import assert_array_equal
from PIL import Image

import harness
import u7_install
from harness import flex, named, run, table
from u7_install import CHEST, COIN, GRASS, SAND, WALL, colour

RECT = "0,0,272,64"
COLOURS = numpy.array([colour(index) + [255] for index in range(256)], numpy.uint8)


def corner(roof=50, wall=40, flame=80, egg=None):
    """What RECT shows. A hot spot is at 8 * tile + 7 - 4 * lift."""
    picture = numpy.full((64, 272), GRASS, numpy.uint8)
    picture[:, 128:256] = SAND
    for x, y, side, index in ((151, 23, 16, 30), (47, 47, 28, wall), (35, 35, 36, roof),
                              (87, 23, 12, 60), (111, 23, 12, 70), (87, 47, 12, flame),
                              (111, 47, 12, egg)):
        if index:
            picture[y + 1 - side:y + 1, x + 1 - side:x + 1] = index
    return picture


class Case(harness.Case):
    def setUp(self):
        super().setUp()
        self.game = u7_install.write(self.scratch / "Jeux vidéo" / "ULTIMA7")

    def damage_the_first_region(self, data=flex([b"odd"])):
        self.write(self.game / "STATIC/U7IFIX00", data)


class Tables(Case):
    def test_info_from_above_and_below(self):
        (self.game / "patch/map02").mkdir(parents=True)
        for path in (self.game, self.game.parent, self.game / "STATIC"):
            facts = json.loads(run("info", path, "--json").stdout)
            self.assertEqual(facts["game"], "Ultima VII: The Black Gate, with Forge of Virtue")
            self.assertEqual(facts["path"], str(self.game))
            self.assertEqual(facts["patch"], str(self.game / "patch"))
            self.assertEqual(facts["maps"], "0, 2")
        for path in (".", ".."):
            self.assertIn("FORGE", run("info", path, cwd=self.game / "STATIC").stdout)

    def test_a_folder_that_is_no_game(self):
        for verb in ("info", "types", "objects"):
            self.assertIn("looked for STATIC/SHAPES.VGA", run(verb, self.scratch, status=1).stderr)

    def test_types(self):
        rows = table("types", self.game)
        self.assertEqual([row["shape"] for row in rows], [str(shape) for shape in range(1024)])
        self.assertEqual(list(rows[CHEST].values())[:10],
                         "153 chest 1 1 1 solid,container 6 50 200 chest".split())
        self.assertEqual((rows[COIN]["name"], rows[COIN]["plural"]), ("pièce", "pièces"))
        self.assertEqual(json.loads(run("types", self.game, "--json").stdout)[WALL]["size_z"], 5)

    def test_names_from_a_patch_keep_to_their_column(self):
        path = self.write("mine/textmsg.txt", '0x97:a\t"wall"\r\n'.encode("utf-16"))
        rows = table("types", self.game, "--patch", path.parent)
        self.assertEqual((rows[WALL]["size_z"], rows[CHEST]["name"]), ("5", ""))
        rows = json.loads(run("types", self.game, "--patch", path.parent, "--json").stdout)
        self.assertEqual(rows[WALL]["name"], 'a\t"wall"')

    def test_objects(self):
        rows = [" ".join(list(row.values())[:10]) for row in table("objects", self.game)]
        self.assertEqual(rows, ["chunk 0 18 2 0 150 0 0 0 rug",
                                "fixed 0 5 5 0 151 0 0 0 wall",
                                "fixed 0 6 6 5 152 0 0 0 roof",
                                "dynamic 0 10 2 0 153 0 0 0 chest",
                                "dynamic 1 0 0 0 153 0 0 0 chest",
                                "dynamic 2 0 0 0 154 0 0 5 pièce",
                                "dynamic 0 13 2 0 154 0 0 2 pièce",
                                "dynamic 0 10 5 0 155 0 0 0 flame",
                                "dynamic 0 13 5 0 275 0 0 0 egg",
                                "fixed 0 261 5 0 151 0 0 0 wall"])
        self.assertIn("has no map 3", run("objects", self.game, "--map", 3, status=1).stderr)

    def test_objects_go_on_after_a_damaged_region(self):
        self.damage_the_first_region()
        result = run("objects", self.game, "--json", status=1)
        self.assertIn("STATIC/U7IFIX00: record 0", result.stderr)
        fixed = [row["x"] for row in json.loads(result.stdout) if row["source"] == "fixed"]
        self.assertEqual(fixed, [261])


class Render(Case):
    def corner(self, *arguments, **options):
        return self.render(self.game, "--rect", RECT, *arguments, **options)

    def test_indices_and_their_palette(self):
        for threads in (1, 3):
            assert_array_equal(self.corner("--threads", threads, "--no-npcs"), corner())
        with Image.open(self.scratch / "render.png") as picture:
            assert_array_equal(numpy.asarray(picture.convert("RGBA")), COLOURS[corner()])

    def test_a_rectangle_over_the_edge(self):
        picture = self.render(self.game, "--rect", "-10,24570,282,70")
        assert_array_equal(picture[6:, 10:], corner())
        self.assertTrue((picture[:6] == GRASS).all() and (picture[:, :10] == GRASS).all())

    def test_below_and_hidden(self):
        assert_array_equal(self.corner("--below", 6), corner())
        assert_array_equal(self.corner("--below", 5, "--hidden"), corner(roof=None, egg=90))

    def test_true_colour(self):
        assert_array_equal(self.corner("--rgba"), COLOURS[corner()])

    def test_time_moves_frames_and_colours(self):
        assert_array_equal(self.corner("--time", 100), corner(flame=224))
        with Image.open(self.scratch / "render.png") as picture:
            assert_array_equal(numpy.asarray(picture.convert("RGBA")), COLOURS[corner(flame=231)])
        assert_array_equal(self.corner("--time", 100, "--rgba"), COLOURS[corner(flame=231)])

    def test_scale_averages_squares(self):
        assert_array_equal(self.corner("--scale", 4), corner()[::4, ::4])
        means = COLOURS[corner()].reshape(4, 16, 17, 16, 4).mean(axis=(1, 3))
        assert_array_equal(self.corner("--scale", 16, "--rgba"), numpy.floor(means + 0.5))
        self.assertEqual(self.corner("--scale", 5).shape, (13, 55))

    def test_a_patch_beside_static_or_named(self):
        for folder, index in ((self.game / "patch", 41), (self.scratch / "mods/new/art", 42)):
            self.write(folder / "shapes.vga",
                       u7_install.sparse_flex({WALL: u7_install.square(28, [index])}))
        settings = self.write("mods/new.cfg", b"<mod_info><patch>__MOD_PATH__/art</patch>")
        assert_array_equal(self.corner(), corner(wall=41))
        assert_array_equal(self.corner("--patch", settings), corner(wall=42))

    def test_a_damaged_region_leaves_a_gap_and_is_named(self):
        for number, data in enumerate((flex([b"odd"]), b"no Flex at all")):
            self.damage_the_first_region(data)
            out = self.scratch / f"gap{number}.png"
            result = run("render", self.game, "--rect", RECT, "-o", out, "--threads", 3, status=1)
            self.assertIn("STATIC/U7IFIX00: ", result.stderr)
            assert_array_equal(harness.pixels(out), corner(roof=None, wall=None))
        self.assertEqual(self.render(self.game, "--rect", "2095,47,2,1").tolist(), [[40, GRASS]])

    def test_a_missing_shape_is_one_warning(self):
        self.write(self.game / "STATIC/U7IFIX00", u7_install.fixed((5, 5, 0, 999), (9, 5, 0, 999)))
        result = run("render", self.game, "--rect", RECT, "-o", self.scratch / "a.png")
        self.assertEqual(result.stderr.count("has no shape 999"), 1, result.stderr)

    def test_bad_usage_writes_nothing(self):
        out = self.scratch / "never.png"
        for arguments in (["--rect", "1,2,3"], ["--rect", "0,0,0,5"], ["--rect", "0,0,5,x"],
                          ["--rect", "0,0,5,5,5"], ["--rect", "0,0,5,99999999999"],
                          ["--scale", "0"], ["--below", "roof"], ["--time", "-1"], ["--map", "-1"]):
            with self.subTest(arguments):
                result = run("render", self.game, "-o", out, *arguments, status=2)
                self.assertIn(arguments[0], result.stderr)
        run("render", self.game, status=2)
        result = run("render", self.game, "-o", out, "--patch", self.scratch / "lost", status=1)
        self.assertIn("lost", result.stderr)
        self.assertFalse(out.exists())


class Examples(Case):
    def test_render_view(self):
        out = self.scratch / "view.png"
        result = run(self.game, 0, 0, out, program="UD_RENDER_VIEW")
        wanted = numpy.full((400, 640), GRASS)
        wanted[193:193 + 128, 313 + 128:313 + 256] = SAND
        wanted[193:193 + 64, 313:313 + 272] = corner()
        assert_array_equal(harness.pixels(out), COLOURS[wanted])
        self.assertEqual(result.stdout, f"{zlib.crc32(COLOURS[wanted].tobytes()):08x}\n")

    def test_find_containers(self):
        chest = u7_install.container(1, 2, CHEST, u7_install.item(0, 0, COIN))
        members = [named(b"u7ireg00", chest), named(b"map01", flex([named(b"u7ireg0d", chest)]))]
        found = run(self.game, COIN, program="UD_FIND_CONTAINERS").stdout
        self.assertEqual(found, "map 0: in chest (shape 153) in chest (shape 153) at 10, 2, 0\n")
        self.write(self.game / "patch/initgame.dat", flex(members))
        self.damage_the_first_region()
        result = run(self.game, COIN, program="UD_FIND_CONTAINERS", status=1)
        self.assertEqual(result.stdout, "map 0: in chest (shape 153) at 1, 2, 0\n"
                                        "map 1: in chest (shape 153) at 257, 258, 0\n")


if __name__ == "__main__":
    unittest.main()
