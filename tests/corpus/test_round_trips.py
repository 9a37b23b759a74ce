"""Every archive and every file of shapes in the corpus, taken apart and put together again."""

import shutil
import unittest
import zipfile

import harness
from harness import read_table, run, table

CORPUS = harness.corpus()
EXPECTED = CORPUS / "expected"


def corpus_files():
    return sorted(path for path in CORPUS.rglob("*")
                  if path.is_file() and EXPECTED not in path.parents)


def is_archive(data):
    """Flex, FLX, IFF or U8SAVE."""
    return (data[0x50:0x54] == b"\0\x1a\xff\xff" or data[0x48:0x54] == b"\x1a" * 10 + b"\0\0"
            or data.startswith((b"FORM", b"Ultima 8 SaveGame")))


def members(path):
    with zipfile.ZipFile(path) as archive:
        return archive.comment, [(name, archive.read(name)) for name in archive.namelist()]


class RoundTrips(harness.Case):
    def there_and_back(self, there, back, path):
        folder, result = self.scratch / "folder", self.scratch / "result" / path.name
        shutil.rmtree(folder, ignore_errors=True)
        run(there, path, "-o", folder)
        run(back, folder, "-o", result)
        return result

    def test_archives_come_back_byte_for_byte(self):
        paths = [path for path in corpus_files() if is_archive(path.read_bytes())]
        self.assertGreater(len(paths), 200)
        for path in paths:
            with self.subTest(path):
                result = self.there_and_back("extract", "pack", path)
                self.assertTrue(result.read_bytes() == path.read_bytes())

    def test_zips_keep_their_members_and_title(self):
        paths = [path for path in corpus_files()
                 if b"PK\3\4" in (path.read_bytes()[:4], path.read_bytes()[80:84])]
        self.assertGreater(len(paths), 3)
        for path in paths:
            with self.subTest(path):
                result = self.there_and_back("extract", "pack", path)
                self.assertTrue(members(result) == members(path))
                if not path.read_bytes().startswith(b"PK"):
                    self.assertEqual(result.read_bytes()[:80], path.read_bytes()[:80])

    def test_shapes_keep_their_frames_and_barely_grow(self):
        endings = (".vga", ".shp", ".cmp", "mainshp.flx", "shapes.flx", "gumps.flx", "fonts.flx")
        paths = [path for path in corpus_files() if path.name.lower().endswith(endings)]
        self.assertGreater(len(paths), 90)
        before = after = 0
        for path in paths:
            with self.subTest(path):
                result = self.there_and_back("export", "import", path)
                rows = [[list(row.values())[:8] for row in table("frames", file)]
                        for file in (result, path)]
                self.assertTrue(rows[0] == rows[1])
                if path.suffix != ".CMP":
                    before += path.stat().st_size
                    after += result.stat().st_size
        print(f"{len(paths)} files of shapes: {after / before:.2%} of their size")
        self.assertLessEqual(after, 1.02 * before)

    def test_ipacks_pictures_import(self):
        wanted = read_table(EXPECTED / "u7-demo/static/sprites.vga.frames.tsv")
        for options in ([], ["--palette", CORPUS / "u7-demo/static/palettes.flx"]):
            result = self.scratch / "sprites.vga"
            run("import", CORPUS / "ipack-png", "-o", result, "--format", "flex", *options)
            self.assert_same_rows(table("frames", result), wanted)

    def test_palettes_come_back_through_gimps_format(self):
        for name in ("u7-world/STATIC/PALETTES.FLX", "u7-shapes/exult0.pal",
                     "u8-world/ENGLISH/STATIC/U8PAL.PAL"):
            text, result = self.scratch / "a.gpl", self.scratch / "result"
            run("palette", CORPUS / name, "-o", text)
            run("palette", text, "--into", CORPUS / name, "-o", result)
            self.assertEqual(result.read_bytes(), (CORPUS / name).read_bytes())


if __name__ == "__main__":
    unittest.main()
