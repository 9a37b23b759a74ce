"""The command and print_party on small saves of both games."""

import gzip
import io
import json
import struct
import unittest
import zipfile

import harness
import u7_install
import u8_install
from harness import run, table
from u7_install import CHEST, COIN, FLAME, WALL, container, item


def zipped(members, title=b""):
    """As Exult writes it: the offsets count the title in front."""
    stream = io.BytesIO()
    stream.write(title.ljust(80, b"\0") if title else b"")
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = title
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


def exult_npc(name, x, y, hit_points, status=0, inventory=b""):
    record = struct.pack("<BBHH4xb3xHH3B", x, y, WALL, 3 if inventory else 2, hit_points, 1, status,
                         18, 19, 20)
    return (record.ljust(101, b"\0") + name.ljust(16, b"\0")
            + (inventory + b"\1" if inventory else b"") + b"\xff\2")


WORN_CHEST = b"\2\1\0" + container(0, 0, CHEST, item(0, 0, COIN, 5), item(0, 0, 999))
EXULT = {
    "identity": b"FORGE\r\n",
    "saveinfo.dat": struct.pack("<4BH2BH4xB", 7, 21, 31, 5, 2024, 5, 9, 2, 30).ljust(64, b"\0"),
    "scrnshot.shp": harness.u7_shape((95, 0, 0, 59, [(0, 0, b"\1")])),
    "npc.dat": (struct.pack("<HH", 3, 0)
                + exult_npc(b"Zo\x0b", 100, 50, 12, 0, WORN_CHEST)
                + exult_npc(b"Iolo", 1, 2, -3, 0x8000) + exult_npc(b"", 3, 4, 7, 0x2000)),
    "monsnpcs.dat": b"\1\0" + exult_npc(b"rat", 5, 6, 1),
    "usecode.dat": struct.pack("<9H", 1, 2, *[0] * 7),
    "flaginit": b"\1\0\1",
    "u7ireg00": item(20, 30, FLAME),
}


def dos_save():
    """The Avatar, with three coins."""
    record = struct.pack("<3H3B", 0, 56, 0x800, 18, 19, 20).ljust(89, b"\0") + b"Avatar"
    cells = bytes(56) + struct.pack("<H2B2H", 0, 100, 50, WALL, 64)
    cells += struct.pack("<H4xBx", 72, 12) + struct.pack("<3H2B", 0, 56, COIN, 6, 3)
    members = {b"IDENTITY": b"FORGE", b"U7NBUF.DAT": record.ljust(45928, b"\0"),
               b"U7IBUF.DAT": cells, b"GAMETIMM.DAT": struct.pack("<3H", 9000, 1, 1)}
    return harness.flex([harness.named(*member) for member in members.items()], b"Trinsic")


def rows(*arguments):
    return [" ".join(row.values()).rstrip() for row in table(*arguments)]


def info(*arguments):
    return json.loads(run("info", *arguments, "--json").stdout)


class Saves(harness.Case):
    def setUp(self):
        super().setUp()
        self.u7 = u7_install.write(self.scratch / "games/u7")
        self.u8 = u8_install.write(self.scratch / "games/u8")
        self.exult = self.write("games/u7/exult00bg.sav", zipped(EXULT, b"Paws"))
        self.dos = self.write("games/u7/GAME00.U7", dos_save())
        self.pagan = self.write("games/u8/ENGLISH/SAVEGAME/U8SAVE.001",
                                u8_install.save(u8_install.state(b"Ann", x=424, coins=3)))
        self.write("games/u8/ENGLISH/SAVEGAME/SGHEADER.DAT", bytes(104) + b"Docks" + bytes(99))

    def test_npcs(self):
        self.assertEqual(rows("npcs", self.u7), [])
        self.assertEqual(rows("npcs", self.u7, "--save", self.exult),
                         ["0 Zoë 151 0 0 100 50 0 18 19 20 1 12 0 0",
                          "1 Iolo 151 0 0 1 2 0 18 19 20 0 -3 1 0",
                          "2  151 0 0 3 4 0 18 19 20 1 7 0 0",
                          "3 rat 151 0 0 5 6 0 18 19 20 0 1 0 1"])
        self.assertEqual(rows("npcs", self.u7, "--save", self.exult, "--carried"),
                         ["0 1 153 0 0 0 1 chest", "0 2 154 0 0 5 0 pièce", "0 2 999 0 0 0 0"])
        self.assertEqual(rows("npcs", self.u7, "--save", self.dos, "--carried"),
                         ["0 1 154 0 0 3 0 pièce"])
        self.assertEqual(table("npcs", self.u8, "--save", self.pagan)[0]["name"], "Ann")

    def test_the_world_is_the_saved_one_from_a_file_or_its_folder(self):
        for game, save, options, wanted in (
                (self.u7, self.exult, [], "dynamic 0 20 30 0 155 0 0 0 flame"),
                (self.u8, self.pagan, ["--map", 4], "dynamic 0 8 8 0 5 0 0 3")):
            run("extract", save, "-o", self.scratch / save.name)
            for path in (save, self.scratch / save.name):
                listed = rows("objects", game, "--save", path, *options)
                self.assertEqual([row for row in listed if row.startswith("dynamic")], [wanted])

    def test_around_the_avatar(self):
        for save in (self.exult, self.dos):
            options = (self.u7, "--save", save, "--around-avatar", "--rect", "0,0,2,2")
            self.assertEqual(self.render(*options).tolist(), [[40, 10], [10, 10]])
            self.assertEqual(self.render(*options, "--no-npcs").tolist(), [[10, 10], [10, 10]])
        picture = self.render(self.u8, "--save", self.pagan, "--around-avatar")
        self.assertEqual((picture[200, 320], picture[210, 324], picture[210, 323]), (60, 40, 0))
        result = run("render", self.u7, "--around-avatar", "-o", self.scratch / "x.png", status=1)
        self.assertIn("the Avatar is not on map 0", result.stderr)

    def test_info_of_a_save(self):
        statistics = "strength 18, dexterity 19, intelligence 20"
        self.assertEqual(info(self.exult), {
            "path": str(self.exult), "save": "Exult save of Ultima VII: The Black Gate",
            "title": "Paws", "saved_at": "2024-05-31 21:07:30", "avatar": "Zoë",
            "time": "day 2, 9:05", "place": "map 0 at 100, 50, 0",
            "party": [f"Zoë: 12 hit points, {statistics}",
                      f"(no name): 7 hit points, {statistics}, poisoned"],
            "npcs": 4, "flags_set": "2 of 3", "screenshot": "96 x 60", "members": 8, "maps": "0"})
        self.assertRegex(run("info", self.dos).stdout,
                         r"save: +DOS save of .*Black Gate\ntitle: +Trinsic\navatar: +Avatar\n"
                         r"time: +day 1, 6:00\n")
        about = info(self.pagan)
        self.assertEqual([about[key] for key in ("title", "avatar", "place", "maps")],
                         ["Docks", "Ann", "map 3 at 424, 400, 8", "3, 4"])

    def test_info_of_a_save_away_from_its_game(self):
        for folder in ("far/away", "games/u8/ENGLISH"):
            about = info(self.write(f"{folder}/GAME00.U7", dos_save()))
            self.assertEqual(about["place"], "map 0 at 100, 50, 0")
            self.assertNotIn("maps", about)

    def test_info_of_a_game(self):
        self.write("games/u7/GAME01.U7", dos_save()[:130])
        first, second, broken = info(self.u7)["saves"]
        self.assertEqual([first, second], ["exult00bg.sav: Paws", "GAME00.U7: Trinsic"])
        self.assertIn("GAME01.U7", broken)
        about = info(self.u7, "--save", self.exult)
        self.assertEqual((about["identity"], about["title"]), ("FORGE", "Paws"))

    def verbs_with(self, game, save):
        out = ["-o", self.scratch / "out"]
        return [[*verb, game, "--save", save]
                for verb in (["info"], ["types"], ["objects"], ["npcs"], ["render", *out],
                             ["animate", *out], ["animate", "--shape", 1, *out], ["tiled", *out])]

    def assert_refused(self, commands, words):
        for command in commands:
            with self.subTest(command):
                result = run(*command, status=1)
                self.assertIn(words, result.stderr)
                self.assertEqual((result.stdout, result.stderr.count("\n")), ("", 1))
                self.assertFalse((self.scratch / "out").exists())

    def test_other_engines_saves_are_named_on_every_verb(self):
        out = ["-o", self.scratch / "out"]
        for engine, data in (("ScummVM", b"8UMV\5\0\0\0"), ("ScummVM", gzip.compress(b"8UMV")),
                             ("Pentagram", b"PentagramSavegame" + bytes(9))):
            save = self.write("ultima8.001", data)
            alone = [[*verb, save] for verb in
                     (["info"], ["list"], ["frames"], ["extract", *out], ["export", *out],
                      ["atlas", *out], ["animate", *out], ["palette", "--format", "gpl", *out])]
            (self.scratch / "parts").mkdir(exist_ok=True)
            alone += [[verb, self.scratch / "parts", "--into", save, *out]
                      for verb in ("pack", "import")]
            alone += [["palette", self.u7 / "STATIC/PALETTES.FLX", "--into", save, *out]]
            self.assert_refused(alone + self.verbs_with(self.u8, save), f"a {engine} save, which")
            self.assertIn(f"a {engine} save, which", run("check", save, status=1).stdout)
            self.assertIn(f"a {engine} save, which",
                          run("check", self.u8, "--save", save, status=1).stdout)

    def test_a_zip_of_pentagram_is_no_save_but_still_a_zip(self):
        save = self.write("pent.sav", zipped({"VERSION": b"\2", "GAME": b"", "KERNEL": b""}))
        self.assert_refused([["info", save]] + self.verbs_with(self.u8, save),
                            "a Pentagram save, which")
        self.assertEqual([row["name"] for row in table("list", save)],
                         ["VERSION", "GAME", "KERNEL"])

    def test_a_save_that_is_missing_or_of_another_game(self):
        serpent = self.write("serpent.sav", zipped({"identity": b"SILVER SEED"}))
        for game, save in ((self.u7, self.pagan), (self.u8, self.dos), (self.u7, serpent)):
            self.assert_refused(self.verbs_with(game, save), "a save of another game")
        self.assert_refused(self.verbs_with(self.u7, self.scratch / "none"), "no such file")

    def test_a_zip_that_inflates_past_the_limit(self):
        save = self.write("huge.sav", zipped({"npc.dat": bytes((64 << 20) + 1)}))
        self.assert_refused([["npcs", self.u7, "--save", save]], "limit on inflated size")

    def test_print_party(self):
        def party(*arguments, status=0):
            return run(*arguments, status=status, program="UD_PRINT_PARTY")
        self.assertEqual(party(self.u7, self.exult).stdout,
                         "Zoë, with 12 hit points\n  chest (worn)\n    5 pièces\n    shape 999\n"
                         "NPC 2, with 7 hit points\n")
        self.assertEqual(party(self.u8, self.pagan).stdout,
                         "Ann, with 30 hit points\n  CHEST (worn)\n    3 shape 5\n")
        self.assertIn("another game", party(self.u8, self.dos, status=1).stderr)
        self.assertIn("usage", party(self.u8, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
