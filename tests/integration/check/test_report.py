"""What `check` says of sound files, and the form in which it says it."""

import struct
import unittest

from PIL import Image

import harness
import retail
import u7_install
import u8_install
from harness import flex, run
from retail import check, lines, put, rows
from u7_install import WALL, square


class Sound(harness.Case):
    def test_the_oddities_of_ultima_vii_are_remarks(self):
        report = check(retail.write(self.scratch, retail.u7_files()))
        self.assertEqual((report["faults"], report["saves"]), (0, 4))
        for remark in ("MAINSHP.FLX: record 1: holds something other .*; record 3-5\n",
                       "ENDSHAPE.FLX: record 2: holds something other",
                       "ENDGAME.DAT: SHAP: holds pictures in a form of its own",
                       "PALETTES.FLX: record 0: colour 255 .*; \n",
                       "FACES.VGA: record 3, frame 0: paints 3 pixels outside",
                       "STATIC: ENDSCORE.XMI: is not interpreted; .*LINKDEP1.*USECODE",
                       ": DOSBOX: is not interpreted; U7.EXE"):
            self.assertRegex(lines(report, "remark") + "\n", remark)

    def test_the_oddities_of_ultima_viii_are_remarks(self):
        report = check(retail.write(self.scratch, retail.u8_files()))
        self.assertEqual((report["faults"], report["saves"]), (0, 3))
        for remark in ("GLOB.FLX: glob 3: is missing, .* on map 4 at 600, 600.*; glob 3070",
                       "U8SAVE.000: NONFIXED.DAT: its header says 100 bytes",
                       "E44.FLX: : its checksum is wrong",
                       "ultima8.001: : a ScummVM save",
                       "pentagram1.sav: : a Pentagram save"):
            self.assertRegex(lines(report, "remark"), remark)

    def test_each_file_passes_by_itself_but_for_other_engines_saves(self):
        for game, files in (("u7", retail.u7_files()), ("u8", retail.u8_files())):
            retail.write(self.scratch / game, files)
            for name in [*files, "GAMEDAT", "STATIC"]:
                with self.subTest(name):
                    faults = int(name.endswith(("ultima8.001", "pentagram1.sav")))
                    report = check(self.scratch / game / name, status=faults)
                    self.assertEqual(report["faults"], faults)

    def test_a_name_alone_makes_no_fault_in_an_install(self):
        strays = {name: b"something else" for name in (
            "STATIC/NOTES.FLX", "STATIC/ICON.SHP", "STATIC/OTHER.VGA", "STATIC/U7INTRO.TIM",
            "STATIC/SHAPES.VGA.BAK", "STATIC/X.AD", "dosbox.sav", "manual.zip", "shapes.vga")}
        strays["STATIC/GUMPS.OLD"] = flex([square(9, [1])])[:-3]
        strays["STATIC/GUMPS (1).VGA"] = strays["STATIC/GUMPS.OLD"]
        strays["GAME01.U7"] = retail.named_flex({"identity": b"SERPENT ISLE"})
        remarks = lines(check(retail.write(self.scratch, retail.u7_files() | strays)), "remark")
        for name in strays:
            self.assertIn(name.split("/")[-1], remarks)

    def test_a_game_without_its_world_art_passes(self):
        for files, name in ((retail.u7_files(), "SHAPES.VGA"), (retail.u8_files(), "U8SHAPES.FLX")):
            del files["STATIC/" + name]
            self.assertIn(f"has no {name.lower()}",
                          lines(check(retail.write(self.scratch / name, files)), "remark"))

    def test_serpent_isle_has_weapon_places_that_lead_nowhere(self):
        files = retail.u7_files()
        files["STATIC/WIHH.DAT"] = put(put(files["STATIC/WIHH.DAT"], 10, 100, "<H"), 12, 9999, "<H")
        self.assertRegex(lines(check(retail.write(self.scratch, files), status=1), "fault"),
                         "WIHH.DAT: shape 5: .*; shape 6")
        self.write("STATIC/INITGAME.DAT", retail.named_flex({"identity": b"SILVER SEED\x1a"}))
        self.assertIn("WIHH.DAT: shape 5: ", lines(check(self.scratch), "remark"))

    def test_records_may_be_shared_and_out_of_order(self):
        data = flex([square(9, [1]), square(5, [2]), square(5, [3]), b""]) + b"dead"
        table = data[136:144] + data[128:136] + data[128:136] + struct.pack("<II", 99999, 0)
        report = check(self.write("gumps.vga", data[:128] + table + data[160:]))
        self.assertEqual((report["findings"], report["frames"]), ([], 3))

    def test_missing_art_is_a_remark(self):
        game = retail.write(self.scratch, retail.u7_files())
        self.write("STATIC/U7IFIX03", u7_install.fixed((1, 2, 0, 900), (3, 4, 0, WALL | 5 << 10),
                                                       (5, 6, 0, 900), (7, 8, 0, WALL | 1 << 15)))
        self.write("STATIC/U7CHUNKS", put(retail.u7_files()["STATIC/U7CHUNKS"], 514, 77, "<H"))
        missing = [row for row in rows(check(game), "remark") if "SHAPES.VGA" in row["file"]]
        self.assertEqual([(row["place"], row["message"], row["also"]) for row in missing],
                         [("shape 77", "is missing, and is used on map 0 at 17, 0 in a new game",
                           "shape 900; shape 151, frame 5")])

    def test_the_sample_games_pass(self):
        run(self.scratch, program="UD_SAMPLE")
        for game in ("ultima7", "ultima8"):
            report = check(self.scratch / game)
            self.assertEqual((report["faults"], report["saves"]), (0, 1))

    def test_what_is_found(self):
        Image.new("RGB", (3, 2)).save(self.scratch / "picture", "PNG")
        self.assertEqual(check(self.scratch / "picture")["found"], "a PNG picture")
        for data, found in ((square(9, [1]), "a shape"), (u8_install.shape(2, 2, [1]), "a shape"),
                            (retail.PALETTE + bytes(3), "a palette"), (flex([b"a"]), "an archive"),
                            (retail.named_flex(retail.dos_members()), "a save"),
                            (b"Dear diary", "nothing that ultimadata reads")):
            with self.subTest(found):
                self.assertEqual(check(self.write("unnamed", data))["found"], found)


class Report(harness.Case):
    def test_the_text_has_a_head_a_table_and_counts(self):
        data = flex([square(2, [1])] * 4 + [b""] + [square(2, [1])])
        path = self.write("a: b/gumps.vga", data[:retail.slot(data, 1)[0] + 1])
        result = run("check", path, status=1)
        head, table, counts = result.stdout.split("\n\n")
        version = run("--version").stdout.split()[1]
        self.assertEqual([line.split(None, 1) for line in head.split("\n")], [
            ["ultimadata:", version], ["path:", str(path)], ["found:", "Ultima VII shapes"],
            ["bytes:", "211"]])
        self.assertEqual(harness.parse_table(table), [{
            "kind": "fault", "file": str(path), "place": "record 1", "count": "4",
            "message": "passes the end of the file (34 bytes at 0xd2, in a file of 211)",
            "also": "record 2-3; record 5"}])
        self.assertEqual(counts.split(), "files: 1 entries: 1 frames: 1 saves: 0 npcs: 0 maps: 0 "
                                         "objects: 0 remarks: 0 faults: 4".split())
        self.assertEqual(result.stderr, f"ultimadata: {path}: 4 faults\n")

    def test_every_fault_is_told_once_and_before_the_remarks(self):
        files = retail.u7_files()
        for name in ("U7IFIX00", "TEXT.FLX", "U7MAP", "WEAPONS.DAT"):
            files["STATIC/" + name] = files["STATIC/" + name][:-2]
        report = check(retail.write(self.scratch, files), status=1)
        self.assertEqual([(row["file"].split("/")[-1], row["place"])
                          for row in report["findings"][:4]],
                         [("TEXT.FLX", "record 275"), ("U7IFIX00", "record 0"), ("U7MAP", ""),
                          ("WEAPONS.DAT", "")])
        self.assertEqual(report["faults"], 4)
        self.assertNotIn("TEXT.FLX", lines(report, "remark"))

    def test_what_does_not_open_is_in_the_report(self):
        game = retail.write(self.scratch / "game", retail.u8_files())
        (self.scratch / "far/empty").mkdir(parents=True)
        for arguments, fault in (([self.scratch / "absent"], "absent"),
                                 ([self.scratch / "far/empty"], "no game here"),
                                 ([game, "--patch", self.scratch / "absent"], "absent"),
                                 ([game, "--save", self.scratch / "absent"], "absent"),
                                 ([game, "--save", game / "SAVEGAME/ultima8.001"], "ScummVM"),
                                 ([game, "--language", "french"], "not in F")):
            with self.subTest(fault):
                self.assertIn(fault, lines(check(*arguments, status=1), "fault"))

    def test_bad_usage_prints_no_report(self):
        game = retail.write(self.scratch, retail.u8_files())
        self.assertEqual(run("check", game, "--language", "klingon", status=2).stdout, "")
        self.assertEqual(run("check", game / "U8.EXE", "--save", game, status=2).stdout, "")

    def test_the_language_chooses_the_tree(self):
        files = retail.u8_files()
        retail.write(self.scratch / "ENGLISH", files)
        files["USECODE/GUSECODE.FLX"] = files.pop("USECODE/EUSECODE.FLX")[:-1]
        retail.write(self.scratch / "GERMAN", files)
        self.assertEqual(check(self.scratch)["language"], "E")
        self.assertIn("GUSECODE.FLX: record 1",
                      lines(check(self.scratch, "--language", "german", status=1), "fault"))


if __name__ == "__main__":
    unittest.main()
