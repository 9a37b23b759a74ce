"""The corpus passes `check`, and no longer does once a file of it is cut."""

import unittest

import harness
from retail import check, lines, put, slot

CORPUS = harness.corpus()
U7, U8 = CORPUS / "u7-world", CORPUS / "u8-world"


def link_files(source, target):
    for path in source.rglob("*"):
        if path.is_file():
            (target / path.relative_to(source)).parent.mkdir(parents=True, exist_ok=True)
            (target / path.relative_to(source)).symlink_to(path.resolve())
    return target


class Corpus(harness.Case):
    def test_installs_pass_and_are_read_in_full(self):
        expected = CORPUS / "expected"
        for game, pattern in ((CORPUS / "u7-demo", "u7-demo/static/*.frames.tsv"),
                              (U8, "u8-world/U8*[Xp].frames.tsv")):
            frames = sum(len(harness.read_table(path)) for path in expected.glob(pattern))
            self.assertGreaterEqual(check(game)["frames"], frames)
            self.assertGreater(frames, 1000)
        report = check(U7)
        self.assertEqual((report["files"], report["saves"]),
                         (sum(path.is_file() for path in U7.rglob("*")), 5))
        self.assertGreater(report["objects"], 216603)

    def test_mods_pass(self):
        for mod in ("bgkeyring", "islefaq"):
            self.assertEqual(check(U7, "--patch", CORPUS / "u7-mods" / mod)["faults"], 0)
        self.assertEqual(check(CORPUS / "u7-mods/sifixes/patch")["found"], "loose files")

    def test_each_file_passes_by_itself(self):
        paths = [path for path in CORPUS.rglob("*") if path.is_file()
                 and "expected" not in path.relative_to(CORPUS).parts
                 and not (path.name.lower().startswith("u7ifix") and path.name[-1] != "0")]
        self.assertGreater(len(paths), 150)
        for path in paths:
            with self.subTest(path):
                self.assertEqual(check(path)["faults"], 0)

    def test_the_bad_references_of_map_5(self):
        remarks = lines(check(U8), "remark")
        self.assertRegex(remarks, "GLOB.FLX: glob 4: .* on map 5 .*; glob 3071")
        self.assertRegex(remarks, "U8SHAPES.FLX: shape 854: .*; shape 2047; shape 24, frame 200")

    def test_half_of_a_file_does_not_pass(self):
        # Half of SGHEADER.DAT is six whole titles, and the other text files are not interpreted.
        spared = ("SGHEADER.DAT", ".txt")
        for source in (U7, U8, CORPUS / "u7-demo"):
            game = link_files(source, self.scratch / source.name)
            for path in sorted(path for path in game.rglob("*") if path.is_file()):
                if path.name != "textmsg.txt" and (path.name.endswith(spared) or (
                        path.name.lower().startswith("u7ifix") and path.name[-2:] != "40")):
                    continue
                with self.subTest(path):
                    original, data = path.readlink(), path.read_bytes()
                    path.unlink()
                    path.write_bytes(data[:len(data) // 2])
                    try:
                        # Only the map tells how many chunks there must be.
                        report = check(game if path.name == "U7CHUNKS" else path, status=1)
                        self.assertIn(f"{path}: ", lines(report, "fault"))
                    finally:
                        path.unlink()
                        path.symlink_to(original)

    def test_a_damaged_size_field(self):
        data = (U7 / "STATIC/SHAPES.VGA").read_bytes()
        for index in range(150, 1024):
            data = put(data, slot(data, index)[0], 0) if index % 50 == 0 else data
        report = check(self.write("SHAPES.VGA", data), status=1)
        self.assertEqual([(row["place"], row["count"]) for row in report["findings"]],
                         [("record 150", 18)])


if __name__ == "__main__":
    unittest.main()
