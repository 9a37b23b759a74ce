"""The corpus's maps and saves through the game builder, and back through the command."""

import collections
import shutil
import unittest

import harness
from harness import run

CORPUS = harness.corpus()
U7, U8 = CORPUS / "u7-world", CORPUS / "u8-world"
U8_SAVE = U8 / "ENGLISH/SAVEGAME/U8SAVE.001"
Place = collections.namedtuple("Place", "game patch save map")

NEW_GAMES = [Place(U7, "", "", 0), Place(CORPUS / "u7-demo", "", "", 0),
             Place(U7, CORPUS / "u7-mods/bgkeyring/patch", "", 0),
             Place(U7, CORPUS / "u7-mods/bgkeyring/patch", "", 1),
             Place(U7, CORPUS / "u7-mods/islefaq/patch", "", 0),
             *(Place(U8, "", "", number) for number in (3, 4, 5))]
EXULT_SAVES = [Place(U7, "", U7 / f"exult0{level}bg.sav", 0) for level in range(3)]
DOS_SAVES = [Place(U7, "", U7 / "GAME00.U7", 0), Place(U8, "", U8_SAVE, 4)]


def lines(place, *verb):
    options = [word for name in ("patch", "save") if getattr(place, name)
               for word in (f"--{name}", getattr(place, name))]
    if verb[0] == "objects":
        options += ["--map", place.map]
    return run(*verb, place.game, *options).stdout.splitlines()


def rows(place, *verb):
    return collections.Counter(lines(place, *verb))


class Rewriting(harness.Case):
    def rewrite(self, place, edit):
        """Gives the place as the changed files have it, and the names of those."""
        out = self.scratch / "out"
        shutil.rmtree(out, ignore_errors=True)
        (out / "map01").mkdir(parents=True)
        run(*place, out, edit, program="UD_REWRITE")
        changed = sorted(p.name for p in out.rglob("*") if p.is_file() and p.name != "save")
        for path in place.patch.rglob("*") if place.patch else ():
            copy = out / path.relative_to(place.patch)
            if path.is_file() and not copy.exists():
                copy.symlink_to(path)
        return place._replace(patch=out, save=out / "save"), changed

    def test_an_unchanged_save_comes_back_byte_for_byte(self):
        for place in EXULT_SAVES + DOS_SAVES:
            with self.subTest(place):
                after, changed = self.rewrite(place, "none")
                self.assertEqual((changed, after.save.read_bytes()), ([], place.save.read_bytes()))

    def test_every_map_rewritten_has_the_same_objects(self):
        for place in NEW_GAMES + EXULT_SAVES[::2] + DOS_SAVES[1:]:
            with self.subTest(place):
                after, _ = self.rewrite(place, "all")
                self.assertTrue(rows(after, "objects") == rows(place, "objects"))
                self.assertEqual(rows(after, "npcs", "--carried"), rows(place, "npcs", "--carried"))

    def test_the_dos_forms_are_written_as_the_corpus_has_them(self):
        after, changed = self.rewrite(NEW_GAMES[0], "all")
        self.assertEqual(changed, [])
        self.assertEqual(run("list", after.save).stdout,
                         run("list", U7 / "STATIC/INITGAME.DAT").stdout)

    def test_moving_one_object_changes_that_row_alone(self):
        for place in NEW_GAMES[:3] + NEW_GAMES[5:7] + EXULT_SAVES[2:] + DOS_SAVES:
            before = rows(place, "objects")
            table = [row for row in (line.split("\t") for line in lines(place, "objects"))
                     if row[0] in ("fixed", "dynamic") and row[1] == "0"]
            for source in {row[0] for row in table}:
                # A glob's egg, shape 2, would take its items along.
                chosen = next(i for i, row in enumerate(table)
                              if row[0] == source and row[5] != "2")
                with self.subTest(place, source=source):
                    after = rows(self.rewrite(place, chosen)[0], "objects")
                    gone, come = ([row.split("\t") for row in change.elements()]
                                  for change in (before - after, after - before))
                    self.assertEqual((len(gone), len(come)), (1, 1))
                    self.assertEqual(gone[0][:3] + gone[0][4:], come[0][:3] + come[0][4:])
                    self.assertIn(int(come[0][3]) - int(gone[0][3]), (300, 300 - 3072))

    def test_changing_an_npc_changes_that_row_alone(self):
        for place in [NEW_GAMES[0], NEW_GAMES[4], NEW_GAMES[5]] + EXULT_SAVES + DOS_SAVES:
            with self.subTest(place):
                after, changed = self.rewrite(place, "npc")
                (old,), (new,) = (list(a - b) for a, b in (
                    (rows(place, "npcs"), rows(after, "npcs")),
                    (rows(after, "npcs"), rows(place, "npcs"))))
                wanted = old.split("\t")
                wanted[5], wanted[8] = str(int(wanted[5]) + 1), "29"
                self.assertEqual((new.split("\t"), changed), (wanted, []))
                self.assertEqual(rows(after, "npcs", "--carried"), rows(place, "npcs", "--carried"))
                self.assertTrue(rows(after, "objects") == rows(place, "objects"))


if __name__ == "__main__":
    unittest.main()
