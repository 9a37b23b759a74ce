"""The command on a small Ultima VIII install."""

import json
import unittest

import numpy

import harness
import u7_install
import u8_install
from harness import run, table


def rows(*arguments, **options):
    return [" ".join(row.values()).rstrip() for row in table(*arguments, **options)]


class World(harness.Case):
    def setUp(self):
        super().setUp()
        self.game = u8_install.write(self.scratch / "gog")

    def test_info(self):
        self.write("gog/cloud_saves/SAVEGAME/U8SAVE.001", u8_install.save({}))
        self.write("gog/cloud_saves/SAVEGAME/SGHEADER.DAT", bytes(104) + b"Docks".ljust(104, b"\0"))
        self.assertEqual(json.loads(run("info", self.game, "--json").stdout), {
            "path": f"{self.game}/ENGLISH", "game": "Ultima VIII: Pagan", "language": "E",
            "maps": "3, 4", "art": ["world: 6 records"],
            "saves": ["U8SAVE.000", "U8SAVE.001: Docks"]})

    def test_objects(self):
        self.assertEqual(rows("objects", self.game), ["dynamic 0 440 400 0 4 0 0 0 CHEST"])
        self.assertEqual(rows("objects", self.game, "--map", 4),
                         ["fixed 0 600 600 0 2 0 1 0", "dynamic 0 8 8 0 5 0 0 25",
                          "glob 0 545 529 2 3 0 0 0"])
        self.assertIn("has no map 5", run("objects", self.game, "--map", 5, status=1).stderr)

    def test_npcs(self):
        self.assertEqual(rows("npcs", self.game), ["1  1 257 3 400 400 8 15 16 17 1 30 0 0",
                                                   "2 DEVON 1 0 4 80 40 0 0 0 0 0 0 0 0"])
        self.assertEqual(rows("npcs", self.game, "--carried"),
                         ["1 1 4 0 0 0 1 CHEST", "1 2 5 0 0 25 0"])
        self.assertEqual(json.loads(run("npcs", self.game, "--json").stdout)[1]["name"], "DEVON")

    def test_language(self):
        for language, name in (("german", "TRUHE"), ("DE", "TRUHE"), ("English", "CHEST")):
            self.assertEqual(table("types", self.game, "--language", language)[4]["name"], name)
        self.assertRegex(run("info", self.game, "--language", "de").stdout, r"language: +G\n")
        self.assertIn("not in F", run("npcs", self.game, "--language", "fr", status=1).stderr)
        self.assertIn("takes english", run("npcs", self.game, "--language", "x", status=2).stderr)

    def test_a_glob_on_its_own(self):
        self.assertEqual(rows("objects", self.game, "--glob", 1), ["glob 0 33 17 2 3 0 0 0"])
        self.assertEqual(self.render(self.game, "--glob", 1).tolist(),
                         [[30 + row] * 4 for row in range(5)])
        self.assertEqual(self.render(self.game, "--glob", 1, "--rect", "3,3,2,2").tolist(),
                         [[0, 0], [0, 30]])
        self.assertEqual(rows("objects", self.game, "--glob", 2), [])

    def test_globs_that_cannot_be_shown(self):
        britannia = u7_install.write(self.scratch / "u7")
        for game, options, status, words in (
                (self.game, ["--glob", 2], 1, "nothing to show"),
                (self.game, ["--glob", 3], 1, "has no glob 3"),
                (self.game, ["--glob", 1, "--map", 4], 2, "--glob goes with neither"),
                (self.game, ["--glob", 1, "--around-avatar"], 2, "--glob goes with neither"),
                (britannia, ["--glob", 1], 1, "--glob is for Ultima VIII")):
            result = run("render", game, *options, "-o", self.scratch / "out.png", status=status)
            self.assertIn(words, result.stderr)
            self.assertFalse((self.scratch / "out.png").exists())

    def test_aspect_makes_six_rows_of_five(self):
        stretched = self.render(self.game, "--glob", 1, "--aspect")
        self.assertEqual(stretched.tolist(), [[index] * 4 for index in (30, 31, 32, 32, 33, 34)])
        options = (self.game, "--around-avatar", "--rect", "-160,-100,320,200", "--aspect")
        whole = self.render(*options, "--threads", 1)
        self.assertEqual(whole.shape, (240, 320))
        self.assertEqual(whole[119:125, 160].tolist(), [0, 60, 61, 62, 62, 0])
        self.assertTrue(numpy.array_equal(whole, self.render(*options, "--threads", 3)))

    def test_around_the_avatar(self):
        wanted = numpy.zeros((400, 640))
        wanted[213:215, 330:332] = [[40], [41]]
        self.assertTrue(numpy.array_equal(self.render(self.game, "--around-avatar", "--no-npcs"),
                                          wanted))
        wanted[200:203, 320:322] = [[60], [61], [62]]
        self.assertTrue(numpy.array_equal(self.render(self.game, "--around-avatar"), wanted))
        result = run("render", self.game, "--around-avatar", "--map", 4,
                     "-o", self.scratch / "out.png", status=1)
        self.assertIn("the Avatar is not on map 4", result.stderr)

    def test_a_loop_in_the_cache_spoils_only_its_map(self):
        cache = u8_install.item_cache(3, {256: u8_install.item(1, 1, 0, 3, following=256)}, 256)
        self.write("gog/ENGLISH/SAVEGAME/U8SAVE.000", u8_install.save({"ITEMCACH.DAT": cache}))
        for verb in (["objects"], ["render", "-o", self.scratch / "out.png"]):
            self.assertIn("slot 256, which comes twice", run(*verb, self.game, status=1).stderr)
        self.assertEqual(len(rows("objects", self.game, "--map", 4)), 2)

    def test_crusader_is_named(self):
        self.write("remorse/STATIC/SHAPES.FLX", harness.flx([]))
        for verb in ("info", "objects"):
            self.assertIn("Crusader", run(verb, self.scratch / "remorse", status=1).stderr)


if __name__ == "__main__":
    unittest.main()
