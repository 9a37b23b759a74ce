"""NPCs and saved worlds, against independent readers and Exult."""

import json
import unittest

import numpy

import harness
from harness import read_table, run, table

CORPUS = harness.corpus()
EXPECTED = CORPUS / "expected"
U7, U8 = CORPUS / "u7-world", CORPUS / "u8-world"
EXULT_SAVES = [U7 / f"exult0{level}bg.sav" for level in range(3)]
U8_SAVE = U8 / "ENGLISH/SAVEGAME/U8SAVE.001"


class Saves(harness.Case):
    def test_u7_npcs_and_what_they_carry(self):
        cases = [("initgame", []), ("game00", ["--save", U7 / "GAME00.U7"])]
        for name, options in cases + [("exult-saves", ["--save", save]) for save in EXULT_SAVES]:
            with self.subTest(options):
                self.assert_same_rows(table("npcs", U7, *options),
                                      read_table(EXPECTED / f"u7-world/{name}.npcs.tsv"))
                self.assert_same_rows(table("npcs", U7, "--carried", *options),
                                      read_table(EXPECTED / f"u7-world/{name}.carried.tsv"))

    def test_the_npcs_of_mods(self):
        for mod in ("bgkeyring", "islefaq"):
            with self.subTest(mod):
                # Exult picks the Avatar's shape by itself.
                self.assert_same_rows(
                    table("npcs", U7, "--patch", CORPUS / "u7-mods" / mod / "patch")[1:],
                    read_table(EXPECTED / "u7-mods" / mod / "npcs.tsv")[1:])

    def test_u8_npcs_and_saved_maps(self):
        self.assert_same_rows(table("npcs", U8), read_table(EXPECTED / "u8-world/npcs.tsv"))
        self.assert_same_rows(table("npcs", U8, "--save", U8_SAVE),
                              read_table(EXPECTED / "u8-world/save001.npcs.tsv"))
        for number in (3, 4, 5):
            self.assert_same_rows(
                table("objects", U8, "--save", U8_SAVE, "--map", number),
                read_table(EXPECTED / f"u8-world/save001.map{number}.objects.tsv"))

    def world_of(self, game, save):
        tables = [run(*verb, game, "--save", save).stdout
                  for verb in (["objects"], ["npcs"], ["npcs", "--carried"])]
        return tables, self.render(game, "--save", save, "--around-avatar").tobytes()

    def test_a_save_is_the_same_however_it_is_packed(self):
        for game, saves in ((U7, EXULT_SAVES), (U7, [U7 / "GAME00.U7"]), (U8, [U8_SAVE])):
            wanted = self.world_of(game, saves[0])
            for save in saves:
                with self.subTest(save):
                    run("extract", save, "-o", self.scratch / save.name)
                    self.assertTrue(self.world_of(game, self.scratch / save.name) == wanted)
                    self.assertTrue(save == saves[0] or self.world_of(game, save) == wanted)

    def test_a_dos_save_shows_no_fixed_object_twice(self):
        buildings = {row["shape"] for row in table("types", U7) if row["family"] == "14"}
        rows = table("objects", U7, "--save", U7 / "GAME00.U7")
        self.assertEqual({row["source"] for row in rows if row["shape"] in buildings} - {"chunk"},
                         {"fixed"})

    def test_npcs_are_drawn_unless_left_out(self):
        for game, save in ((U7, U7 / "GAME00.U7"), (U8, U8_SAVE)):
            options = (game, "--save", save, "--around-avatar", "--rect", "-30,-50,60,60")
            self.assertFalse(numpy.array_equal(self.render(*options, "--below", 5),
                                               self.render(*options, "--below", 5, "--no-npcs")))

    def test_serpent_isle_in_exults_form(self):
        save = CORPUS / "u7-mods/sifixes/patch/initgame.dat"
        self.assertIn("Serpent Isle", json.loads(run("info", save, "--json").stdout)["save"])
        self.assertIn("another game", run("npcs", U7, "--save", save, status=1).stderr)
        self.write("serpent/static/initgame.dat", save.read_bytes())
        npcs = table("npcs", self.scratch / "serpent")
        self.assertEqual([npc["name"] for npc in npcs[1:4]], ["Dupre", "Shamino", "Iolo"])
        # The bits above a statistic are flags in this game.
        self.assertLessEqual(max(int(npc["strength"]) for npc in npcs), 31)

    def test_a_save_of_the_other_game_says_so(self):
        for game, save in ((U7, U8_SAVE), (U8, EXULT_SAVES[1])):
            self.assertIn("another game", run("objects", game, "--save", save, status=1).stderr)


if __name__ == "__main__":
    unittest.main()
