"""The verbs that take one file, on files made by hand."""

import io
import json
import os
import resource
import unittest
import warnings
import zipfile
import zlib

from PIL import Image

import harness
from harness import flex, named, run, table, u7_shape

# 3 x 2, with the hot spot at (2, 1):  . 5 6 / 7 . 255
SHAPE = u7_shape((0, 2, 1, 0, [(-1, -1, b"\5\6"), (-2, 0, b"\7"), (0, 0, b"\xff")]))
PIXELS = bytes([255, 5, 6, 7, 255, 255])
PALETTE = bytes(i // 3 % 64 if i % 3 else 63 for i in range(768))


def zip_of(members):
    data = io.BytesIO()
    with warnings.catch_warnings(), zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        warnings.simplefilter("ignore")
        for name, content in members:
            archive.writestr(name, content)
    return data.getvalue()


class Usage(harness.Case):
    def test_every_verb_has_help(self):
        overview = run("--help").stdout
        verbs = [line.split()[0] for line in overview.splitlines() if line.startswith("  ")]
        self.assertIn("frames", verbs)
        for verb in verbs:
            self.assertIn(f"Usage: ultimadata {verb}", run(verb, "--help").stdout)

    def test_bad_usage_exits_2(self):
        for arguments in ([], ["dance"], ["list"], ["list", "a", "b"], ["list", "a", "--rgba"],
                          ["export", "a"], ["export", "a", "-o"], ["list", "a", "--json=1"],
                          ["list", "a", "--threads", "0"], ["list", "a", "--format", "tar"],
                          ["list", "a", "--kernels", "mmx"]):
            with self.subTest(arguments):
                self.assertTrue(run(*arguments, status=2).stderr)

    def test_bad_files_exit_1_by_name(self):
        for name, data in (("empty", b""), ("words", b"Plain words. " * 20),
                           ("cut", flex([SHAPE] * 9)[:150])):
            for verb in ("info", "list", "frames"):
                with self.subTest(name=name, verb=verb):
                    path = self.write(name, data)
                    self.assertIn(str(path), run(verb, path, status=1).stderr)

    def test_a_full_standard_output_is_an_error(self):
        path = self.write("a.flx", flex([b"x"]))
        with open("/dev/full", "wb") as full:
            run("list", path, status=1, preexec_fn=lambda: os.dup2(full.fileno(), 1))


class Tables(harness.Case):
    def test_frames(self):
        path = self.write("a.vga", flex([b"", SHAPE, b"not a shape"]))
        row = dict(record=1, frame=0, width=3, height=2, hot_x=2, hot_y=1, painted=4,
                   crc32=f"{zlib.crc32(PIXELS):08x}")
        rows = json.loads(run("frames", path, "--json").stdout)
        self.assertEqual([{key: got[key] for key in row} for got in rows], [row])
        reflected = table("frames", path, "--reflected")[1]
        self.assertEqual((reflected["frame"], reflected["width"], reflected["hot_x"]),
                         ("32", "2", "1"))
        self.assertEqual(reflected["crc32"], f"{zlib.crc32(bytes([255, 7, 5, 255, 6, 255])):08x}")

    def test_a_damaged_record_leaves_the_others(self):
        damaged = SHAPE[:16] + b"\xfe\x7f" + SHAPE[18:]
        result = run("frames", self.write("a.vga", flex([SHAPE, damaged, SHAPE])), status=1)
        self.assertEqual([row["record"] for row in harness.parse_table(result.stdout)], ["0", "2"])
        self.assertIn("a.vga: record 1, frame 0: span at byte 0x10 passes the end", result.stderr)

    def test_names_stay_text(self):
        name = 'a\tb\n"c"\\\x1b[31m'
        path = self.write("a.zip", zip_of([(name, b"x")]))
        self.assertEqual(table("list", path)[0]["name"], 'a\\tb\\n"c"\\\\\\x1b[31m')
        self.assertEqual(json.loads(run("list", path, "--json").stdout)[0]["name"], name)

    def test_info(self):
        facts = json.loads(run("info", self.write("a", flex([SHAPE, b""])), "--json").stdout)
        self.assertEqual([facts[key] for key in ("title", "slots", "entries", "frames")],
                         ["test", 2, 1, 1])
        self.assertIn("palette", run("info", self.write("p", PALETTE)).stdout)


class Extract(harness.Case):
    def files_in(self, folder):
        return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*")
                if path.is_file() and path.name != "ultimadata.txt"}

    def test_names_and_numbers(self):
        path = self.write("a", flex([named(b"identity", b"1"), b"", named(b"flaginit.", b"")]))
        run("extract", path, "-o", self.scratch / "new/folder")
        self.assertEqual(self.files_in(self.scratch / "new/folder"),
                         {"identity": b"1", "flaginit": b""})

    def test_no_name_leads_outside_or_overwrites_another(self):
        names = ["../up", str(self.scratch / "absolute"), "a/../../up", "..\\up", "c:up", "NUL",
                 "same", "SAME", "same/inside", "0007~SAME.bin", "map01/u7ireg00"]
        path = self.write("a.zip", zip_of([(n, str(i).encode()) for i, n in enumerate(names)]))
        run("extract", path, "-o", self.scratch / "out")
        self.assertEqual(sorted(p.name for p in self.scratch.iterdir()), ["a.zip", "out"])
        files = self.files_in(self.scratch / "out")
        self.assertEqual(sorted(map(int, files.values())), list(range(len(names))))
        self.assertEqual(files["map01/u7ireg00"], b"10")

    def test_a_link_in_the_folder_is_not_followed(self):
        for name in ("out", "elsewhere"):
            (self.scratch / name).mkdir()
        (self.scratch / "out/map01").symlink_to(self.scratch / "elsewhere")
        path = self.write("a.zip", zip_of([("map01/x", b"x")]))
        run("extract", path, "-o", self.scratch / "out", status=1)
        self.assertEqual(self.files_in(self.scratch / "elsewhere"), {})

    def test_a_full_disk_leaves_the_old_file(self):
        self.write("out/0000.bin", b"old")
        run("extract", self.write("a", flex([b"x" * 5000])), "-o", self.scratch / "out", status=1,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000)))
        self.assertEqual(self.files_in(self.scratch / "out"), {"0000.bin": b"old"})


class Export(harness.Case):
    def export(self, path, *options):
        result = run("export", path, "-o", self.scratch / "out", *options)
        with Image.open(self.scratch / "out/0000_00.png") as picture:
            return picture.copy(), result.stderr

    def test_finds_the_palette_from_a_patch_folder(self):
        self.write("STATIC/PALETTES.FLX", flex([PALETTE]))
        picture, messages = self.export(self.write("patch/shapes.vga", flex([SHAPE])))
        self.assertEqual((picture.tobytes(), messages), (PIXELS, ""))
        self.assertEqual(picture.convert("RGBA").getpixel((1, 0)), (255, 20, 20, 255))
        self.assertEqual(picture.convert("RGBA").getpixel((0, 0))[3], 0)

    def test_says_when_it_falls_back_to_grey(self):
        picture, messages = self.export(self.write("deep/down/in/here/a.shp", SHAPE))
        self.assertIn("grey", messages)
        self.assertEqual(picture.convert("RGB").getpixel((1, 0)), (5, 5, 5))

    def test_true_colour_keeps_a_stored_255(self):
        picture, _ = self.export(self.write("a.shp", SHAPE), "--rgba", "--palette",
                                 self.write("p", PALETTE))
        self.assertEqual(list(picture.getchannel("A").tobytes()), [0, 255, 255, 255, 0, 255])


class Examples(harness.Case):
    def test_list_archive(self):
        path = self.write("a", flex([b"", named(b"npc.dat", b"abc")]))
        self.assertEqual(run(path, program="UD_LIST_ARCHIVE").stdout.split(), ["1", "3", "npc.dat"])

    def test_draw_frame(self):
        result = run(self.write("a.shp", SHAPE), 0, 0, program="UD_DRAW_FRAME")
        self.assertEqual(result.stdout, " #*\n*  \n")


if __name__ == "__main__":
    unittest.main()
