"""extract and pack, export and import, and palette, on files made by hand."""

import os
import random
import resource
import shutil
import signal
import struct
import subprocess
import unittest
import zipfile
import zlib

from PIL import Image

import harness
from harness import flex, flx, named, run, table, u7_shape

MANIFEST = "ultimadata.txt"


def patched(data, offset, new):
    return data[:offset] + new + data[offset + len(new):]


def placed(empty, places, body):
    """`empty` makes the header; each place is (offset from the end of the table, size)."""
    start = 128 + 8 * len(places)
    entries = b"".join(struct.pack("<II", start + at, size) for at, size in places)
    return empty([b""] * len(places))[:128] + entries + body


def summed(data):
    """A FLX with its true size and checksum."""
    checksum = sum(byte - 256 * (byte > 127) for byte in data[128:-128])
    return patched(data, 0x5C, struct.pack("<Ii", len(data), checksum))


def records_of(data):
    count, = struct.unpack_from("<I", data, 0x54)
    return [data[at:at + size] for at, size in struct.iter_unpack("<II", data[128:128 + 8 * count])]


def iff(chunks, length=None):
    body = b"ENDG" + b"".join(kind + struct.pack(">I", len(data)) + data + pad
                              for kind, data, pad in chunks)
    return b"FORM" + struct.pack(">I", length or len(body)) + body


def u8_save(members):
    return b"Ultima 8 SaveGame File.\0" + struct.pack("<H", len(members)) + b"".join(
        struct.pack("<I", len(name)) + name + struct.pack("<I", len(data)) + data
        for name, data in members)


PLAIN = {
    "a.flex": flex([b"one", b"", b"three"]),
    "empty.flex": flex([]),
    "header.flex": patched(flex([b"one"], title=b"Caf\x82 \"#1\"\0junk"), 0x68, b"\x12\x34"),
    "long-title.flex": flex([b"one"], title=b"\x82" * 80),
    "v2.flex": patched(flex([b"one"]), 0x58, b"\x01\xcc"),
    "exult.flex": placed(flex, [(0, 0), (0, 3), (3, 0), (3, 2), (5, 0)], b"onetw"),
    "named.flex": flex([named(b"identity", b"1"), b"", named(b"a b#", b""), named(b"nul", b"x")]),
    "a.flx": summed(patched(flx([b"one" * 99, b"", b"three"]), 0x58, b"\xcd")),
    "a.iff": iff([(b"FLIC", b"intro\0\0\0abc", b"\0"), (b"SHAP", b"ab", b""), (b"SHAP", b"", b"")]),
    "a.ad": struct.pack("<BBIH", 1, 0, 8, 0xFFFF) + b"\5\0abc",
    "u8save.001": u8_save([(b"AVATAR.DAT\0", b"me"), (b"ULTIMADATA.T\0", b"")]),
}
ODD = {
    "shuffled.flex": placed(flex, [(9, 3), (2, 4), (77, 0), (77, 0)], b"\1\2four\0\xfe\xffone end"),
    "shared.flex": placed(flex, [(0, 4), (0, 4), (2, 4)], b"abcdef"),
    "over-the-header.flex": placed(flex, [(-144, 146), (0, 2)], b"ab"),
    "gap.flex": placed(flex, [(3000, 2)], b"\xee" * 1000 + random.Random(1).randbytes(2002)),
    "junk.flex": flex([b"flaginit.\0\xaa\xbb\xcc" + b"1", named(b"npc.dat\0\"\\", b"22"),
                       named(b"NPC.DAT", b"3"), named(b"caf\x82", b"4")]),
    "stale.flx": patched(flx([b"one" * 99, b"two"]), 0x5C, struct.pack("<II", 77, 1234)),
    "shuffled.flx": placed(flx, [(5, 3), (9, 0), (0, 4)], b"four-one"),
    "pads.iff": iff([(b"VOCF", b"a\0junk!!abc", b"\x99"), (b"FONT", b"x", b"")]) + b"\x07tail",
    "short.iff": iff([(b"SHAP", b"ab", b"")], length=17) + b"xyz",
    "shared.mt": struct.pack("<BBIBBIH", 1, 0, 16, 2, 127, 16, 0xFFFF) + b"??\5\0abc",
    "u8save.002": u8_save([(b"A.DAT\0junk", b"a"), (b"ultimadata.txt\0", b"b")]) + b"tail",
}


class Folders(harness.Case):
    there, back = "extract", "pack"

    def setUp(self):
        super().setUp()
        self.folder, self.result = self.scratch / "folder", self.scratch / "result"

    def take_apart(self, data, *options, name="original", status=0):
        shutil.rmtree(self.folder, ignore_errors=True)
        self.original = self.write(name, data)
        return run(self.there, self.original, "-o", self.folder, *options, status=status).stderr

    def put_together(self, *options):
        self.messages = run(self.back, self.folder, "-o", self.result, *options).stderr
        return self.result.read_bytes()

    def refusal(self, *options, status=1, **more):
        """The message. The old file must be whole, with nothing left beside it."""
        self.result.write_bytes(b"old")
        before = sorted(self.scratch.iterdir())
        result = run(self.back, self.folder, "-o", self.result, *options, status=status, **more)
        self.assertEqual((self.result.read_bytes(), sorted(self.scratch.iterdir())),
                         (b"old", before))
        return result.stderr

    def manifest(self):
        return (self.folder / MANIFEST).read_text(encoding="utf-8")

    def edit(self, old, new):
        self.assertIn(old, self.manifest())
        self.write(f"folder/{MANIFEST}", self.manifest().replace(old, new).encode())


class Pack(Folders):
    def test_unedited_archives_come_back_byte_for_byte(self):
        for name, data in (PLAIN | ODD).items():
            with self.subTest(name):
                self.take_apart(data, name=name)
                self.assertEqual((self.put_together(), self.messages), (data, ""))
                self.assertEqual("\noriginal " in self.manifest(), name in ODD)

    def test_an_edit_changes_that_entry_alone(self):
        for name, data in (PLAIN | ODD).items():
            self.take_apart(data, name=name)
            self.result = self.scratch / f"new-{name}"
            rows = table("list", self.original)
            for new in (b"\0" * int(rows[0]["size"]), b"longer" * 9) if rows else ():
                with self.subTest(name=name, new=new):
                    line = next(x for x in self.manifest().split("\n") if x.startswith("entry"))
                    self.write(f"folder/{line.split()[2]}", new)
                    self.put_together()
                    edited = rows[0] | {"size": str(len(new)), "crc32": f"{zlib.crc32(new):08x}"}
                    self.assertEqual(table("list", self.result), [edited] + rows[1:])

    def test_an_edit_mends_a_stale_checksum_and_keeps_the_gaps(self):
        self.take_apart(ODD["stale.flx"])
        self.write("folder/0000.bin", b"\xf0ne" * 99)
        self.assertEqual(self.put_together(), summed(flx([b"\xf0ne" * 99, b"two"])))
        self.take_apart(ODD["shuffled.flex"])
        self.write("folder/0001.bin", b"FOUR")
        self.assertEqual(self.put_together(), ODD["shuffled.flex"].replace(b"four", b"FOUR"))

    def test_files_are_added_renamed_and_deleted(self):
        for data in (flex([b"one", b"four", b"", b""]), ODD["shuffled.flex"]):
            self.take_apart(data)
            (self.folder / "0000.bin").rename(self.folder / "0002.txt")
            (self.folder / "0001.bin").unlink()
            self.write("folder/0005.bin", b"new")
            self.write("folder/notes.txt", b"no record")
            self.assertEqual(records_of(self.put_together()), [b"", b"", b"one", b"", b"", b"new"])
            for name in ("0001.bin is gone", "0005.bin is new", "notes.txt is left out"):
                self.assertIn(name, self.messages)

    def test_a_renamed_member_keeps_its_place(self):
        self.take_apart(u8_save([(b"A\0", b"1"), (b"B\0", b"2")]))
        (self.folder / "A").rename(self.folder / "C")
        self.write("folder/D", b"4")
        self.result = self.folder / "U8SAVE.001"
        for _ in range(2):
            self.assertEqual(self.put_together(),
                             u8_save([(b"C\0", b"1"), (b"B\0", b"2"), (b"D\0", b"4")]))

    def test_lines_are_added_changed_and_deleted(self):
        self.take_apart(flex([named(b"identity", b"1"), named(b"a", b"2"), named(b"b", b"3")]))
        self.edit("entry 1 a\n", "")
        self.edit("entry 2 b", 'entry 2 b name "c d"\nentry 4 identity name again')
        self.edit('"test"', '"Mine"')
        self.assertEqual(self.put_together(), flex(
            [named(b"identity", b"1"), b"", named(b"c d", b"3"), b"", named(b"again", b"1")],
            title=b"Mine"))
        self.assertIn("folder/a is left out", self.messages)

    def test_a_new_title_wins_over_the_old_ones_bytes(self):
        self.take_apart(PLAIN["header.flex"])
        self.edit("Café", "Castle")
        self.assertEqual(self.put_together(),
                         patched(flex([b"one"], title=b'Castle "#1"'), 0x68, b"\x12\x34"))

    def test_what_was_in_the_folder_before_stays_out(self):
        self.take_apart(flex([b"1", b"2", b"3"]))
        run("extract", self.write("small", flex([b"4"])), "-o", self.folder)
        self.assertEqual((self.put_together(), self.messages), (flex([b"4"]), ""))

    def test_a_damaged_entry_lasts_until_an_edit(self):
        data = flex([b"one", b"cut short"])[:-3]
        self.take_apart(data, status=1)
        self.assertEqual(self.put_together(), data)
        self.write("folder/0000.bin", b"two")
        self.assertEqual(records_of(self.put_together()), [b"two", b""])
        self.assertIn("slot 1 is left out", self.messages)

    def test_a_zip_keeps_its_members_and_title(self):
        members = [("ultimadata.txt", b"1"), ("map01/", b""), ("map01/é x", b"2" * 99),
                   ("..", b"3")]
        with zipfile.ZipFile(self.scratch / "made", "w") as archive:
            archive.comment = b"My save"
            for name, content in members:
                archive.writestr(name, content)
        self.take_apart((self.scratch / "made").read_bytes())
        self.write("folder/map02/new", b"4")
        self.put_together()
        with zipfile.ZipFile(self.result) as archive:
            self.assertEqual([(name, archive.read(name)) for name in archive.namelist()],
                             members + [("map02/new", b"4")])
            self.assertEqual(archive.comment, b"My save")

    def test_a_plain_folder(self):
        self.write("folder/b.txt", b"b")
        self.write("folder/a.txt", b"a")
        self.assertIn("--format", self.refusal(status=2))
        self.assertEqual(self.put_together("--format", "flex"), flex([b"a", b"b"], title=b""))
        self.assertEqual(self.put_together("--format", "u8-save"),
                         u8_save([(b"a.txt\0", b"a"), (b"b.txt\0", b"b")]))
        self.assertIn("folder/a.txt", self.refusal("--format", "iff"))
        self.write("folder/song2.mid", b"2")
        self.assertEqual(self.put_together("--format", "flx"), summed(flx([b"", b"", b"2"])))
        self.write("folder/0002.bin", b"2")
        self.assertIn("0002.bin", self.refusal("--format", "flx"))

    def test_into(self):
        target = self.write("target", ODD["junk.flex"])
        self.write("folder/FLAGINIT", b"9")
        self.assertEqual(records_of(self.put_together("--into", target)),
                         [named(b"flaginit", b"9")] + records_of(ODD["junk.flex"])[1:])
        target.write_bytes(ODD["shuffled.flex"])
        (self.folder / "FLAGINIT").rename(self.folder / "0001.bin")
        self.write("folder/0001.bin", b"FOUR")
        run("pack", self.folder, "--into", target)
        self.assertEqual(target.read_bytes(), ODD["shuffled.flex"].replace(b"four", b"FOUR"))

    def test_a_full_disk_leaves_the_old_file(self):
        self.take_apart(flex([b"x" * 5000]))
        self.assertIn("result", self.refusal(
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))))

    def test_a_kill_leaves_one_whole_file_or_the_other(self):
        data = flex([bytes(30_000_000)])
        self.take_apart(data)
        target = self.write("out/target", b"old")
        with subprocess.Popen([os.environ["UD_COMMAND"], "pack", self.folder, "-o", target]) as job:
            while job.poll() is None and (os.listdir(target.parent), target.stat().st_size) == (
                    ["target"], 3):
                pass
            job.send_signal(signal.SIGKILL)
        self.assertTrue(target.read_bytes() in (b"old", data))


VERSION_1_ENTRIES = r"""version 1
holds entries
format named-flex
title "Old \"one\""
slots 3
list 00000000
ignore other
entry 0 first name identity
entry 2 b
original 182
stored 0 at 180 size 2 crc32 9e83486d
unused 1 to 1 at 7
stored 2 at 165 size 1 crc32 71beeff9
bytes 0x0 "Old \"one\"" 00*71 001affff03000000cc
bytes 152 62
bytes 166 ee "identity" 00 ff*4
"""


class Manifests(Folders):
    def test_version_1_always_opens(self):
        for name, data in ((MANIFEST, VERSION_1_ENTRIES.encode()), ("first", b"ab"), ("b", b"b"),
                           ("other", b"")):
            self.write(f"folder/{name}", data)
        self.assertEqual(self.put_together(), placed(
            lambda records: flex(records, b'Old "one"'), [(15, 15), (-145, 0), (0, 14)],
            named(b"b", b"b") + b"\xeeidentity\0\xff\xff\xff\xffab"))
        self.assertEqual(self.messages, "")
        self.write(f"folder/{MANIFEST}", b"version 1\nholds entries\nformat flex\nslots 2\n"
                   b"empty-slots ahead\nheader 0x68 12\ntitle test\nentry 1 b\n")
        self.assertEqual(self.put_together(),
                         patched(placed(flex, [(0, 0), (0, 1)], b"b"), 0x68, b"\x12"))

    def test_reads_the_same_however_it_is_saved(self):
        self.take_apart(ODD["junk.flex"])
        text = self.manifest()
        (self.folder / MANIFEST).unlink()
        (self.folder / "flaginit").rename(self.folder / "FlagInit")
        spaced = text.replace("\n", " \t\n\n  ").replace("entry ", "ENTRY\t\xa0")
        for form in (text, text.replace("\n", "\r\n") + "\x1a", text.replace("\n", "\r"), spaced):
            for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"):
                self.write("folder/ULTIMADATA.TXT", form.encode(encoding))
                self.assertEqual((self.put_together(), self.messages), (ODD["junk.flex"], ""))

    def test_faults_name_the_line_and_the_cause(self):
        self.write("folder/a", b"a")
        self.write("outside", b"x")
        (self.folder / "link").symlink_to(self.scratch / "outside")
        (self.folder / "up").symlink_to(self.scratch)
        for line, cause in (
                (b"dance", '"dance"'), (b"format flx", "already"), (b"entry", "slot is missing"),
                (b"entry 65536 a", "0 to 65535"), (b"entry 1 nothing", "no nothing"),
                (b"entry 0 a", "line 4 fills"), (b"entry 1 ../outside", "inside the folder"),
                (b"entry 1 " + bytes(self.scratch / "outside"), "inside the folder"),
                (b"entry 1 link", "symbolic link"), (b"entry 1 up/outside", "no up/outside"),
                (b"title two words", "quotes"), (b'title "open', "closing quote"),
                (b"title caf\xe9", "UTF-8"), (b"header 127 0000", "pass the end"),
                (b"header 0 xyz", "hex"), (b"bytes 0 00", '"original"'),
                (b"original 99999999999", "size"), (b"shape 1 u7", "holds pictures")):
            with self.subTest(line):
                self.write(f"folder/{MANIFEST}",
                           b"version 1\nholds entries\nformat flex\nentry 0 a\n" + line)
                message = self.refusal()
                self.assertIn(f"{MANIFEST}: line 5: ", message)
                self.assertIn(cause, message)
        for text, cause in ((b"", '"version"'), (b"version 2\nnew words", "version 2 needs"),
                            (b"version 1\nholds pictures\nformat shp", "ultimadata import")):
            self.write(f"folder/{MANIFEST}", text)
            self.assertIn(cause, self.refusal())

    def test_a_small_manifest_cannot_call_for_a_huge_file(self):
        self.write("folder/a", bytes(1 << 20))
        head = "version 1\nholds entries\nformat flex\n"
        self.write(f"folder/{MANIFEST}", (head + "entry 0 a\noriginal 1000000000").encode())
        self.assertEqual(len(self.put_together()), 136 + (1 << 20))
        self.write(f"folder/{MANIFEST}",
                   (head + "".join(f"entry {i} a\n" for i in range(9999))).encode())
        self.assertIn("more than once", self.refusal())


# Every colour differs, but that 201 repeats 200.
PALETTE = b"".join(bytes([i % 64, i // 64 * 16, i * 7 % 64])
                   for i in [*range(201), 200, *range(202, 256)])
COLOURS = bytes(value * 255 // 63 for value in PALETTE)
# 3 x 2, with the hot spot at (1, 0):  . 5 6 / 7 . 100
SPRITE = u7_shape((1, 1, 0, 1, [(0, 0, b"\5\6"), (-1, 1, b"\7"), (1, 1, b"\x64")]))
SOLID = u7_shape((3, 0, 0, 0, [(0, 0, b"\1\xff\xff")]))  # 1 255 255 .
BLANK = (-1, 0, 2, 0, [])
TILES = bytes(range(192, 256)) + bytes(64)
U8_SHAPE = bytes.fromhex("050002000100 0c0000801f00 0000000000000000 01000500020002000100"
                         "04000600 01070a01 00040b0c03")
U8_GUMP = patched(U8_SHAPE, 9, b"\0\x17")
U8_FONT = patched(U8_SHAPE, 9, b"\0")

VERSION_1_PICTURES = """version 1
holds pictures
format flex
title test
slots 4
rgba
reflected
shape 1 u7
frame 1 0 a.png hot 5 -6 effects size 2 1 crc32 00000000 solid 0 1 1
blank 1 1 hot 0 2 size 0 3
entry 2 words.bin
""" + "".join(f"palette {i} {COLOURS[3 * i:3 * i + 3].hex()}\n" for i in range(256))


def row(record, frame, width, hot, pixels, painted=None):
    painted = len(pixels) - pixels.count(255) if painted is None else painted
    height = len(pixels) // width if width else 3
    return [record, frame, width, height, *hot, painted, f"{zlib.crc32(bytes(pixels)):08x}"]


class Import(Folders):
    there, back = "export", "import"

    def setUp(self):
        super().setUp()
        self.palette = self.write("p.pal", PALETTE)

    def take_apart(self, data, *options, **more):
        return super().take_apart(data, "--palette", self.palette, *options, **more)

    def frames(self, path):
        return [[*map(int, values[:7]), values[7]]
                for values in (list(got.values()) for got in table("frames", path))]

    def imported(self, *options):
        self.put_together(*options)
        return self.frames(self.result)

    def draw(self, name, width, pixels, mode="P"):
        picture = Image.frombytes("P", (width, len(pixels) // width), bytes(pixels))
        picture.putpalette(COLOURS)
        picture.info["transparency"] = 255
        self.folder.mkdir(exist_ok=True)
        picture.convert(mode).save(self.folder / name)

    def test_version_1_always_opens(self):
        self.draw("a.png", 2, [230, 255], "RGBA")
        self.draw("0001_32.png", 1, [1])
        self.write("folder/words.bin", b"words")
        self.write(f"folder/{MANIFEST}", VERSION_1_PICTURES.encode())
        self.assertEqual(self.imported(), [row(1, 0, 2, (5, -6), [230, 255]),
                                           row(1, 1, 0, (0, 2), [])])
        self.assertEqual(records_of(self.result.read_bytes())[2:], [b"words", b""])

    def test_everything_comes_back(self):
        twins = u7_shape(BLANK, (2, 0, 0, 0, [(0, 0, b"\xc9\xc8\xe6")]))
        u7 = patched(flex([TILES, b"", SPRITE, SOLID, twins, b"no shape", b""]), 0x68, b"\x12")
        save = flex([named(b"identity", b"1"), named(b"a.shp", SPRITE)])
        for data in (u7, SPRITE, flex([]), save, U8_SHAPE, U8_GUMP,
                     summed(flx([U8_SHAPE, b"", bytes(6), U8_GUMP, U8_FONT]))):
            for options in ([], ["--reflected"]):
                with self.subTest(data=data, options=options):
                    self.take_apart(data, *options)
                    self.put_together()
                    self.assertEqual((self.frames(self.result), self.messages),
                                     (self.frames(self.original), ""))
                    before = self.manifest()
                    self.take_apart(self.result.read_bytes(), *options)
                    self.assertEqual(self.manifest(), before)
        self.take_apart(u7)
        self.assertEqual(self.put_together(), u7)

    def test_true_colour_exports_come_back(self):
        data = flex([bytes(range(224, 256)) * 2, SPRITE, SOLID])
        self.take_apart(data, "--rgba")
        self.assertEqual(self.put_together(), data)

    def test_a_damaged_record_is_kept_as_bytes(self):
        data = flex([SPRITE, patched(SPRITE, 16, b"\xfe\x7f")])
        self.take_apart(data, status=1)
        self.assertEqual(self.put_together(), data)

    def test_pixels_outside_the_box_get_a_warning(self):
        self.assertIn("outside its box", self.take_apart(u7_shape((0, 0, 0, 0, [(0, 0, b"\1\2")]))))

    def test_pictures_saved_again_in_each_mode(self):
        black_and_white = self.write("bw.pal", bytes(3) + b"\x3f" * 3 + b"\x3f\0\0" * 254)
        shades = u7_shape((1, 1, 0, 0, [(-1, 0, b"\0\1\0")]))
        for mode in ("P", "RGBA", "RGB", "quantized", "LA", "L", "1", "I;16"):
            with self.subTest(mode):
                has_colour = mode in ("P", "RGBA", "quantized")
                self.palette = self.scratch / "p.pal" if has_colour else black_and_white
                data = SPRITE if has_colour else shades
                self.take_apart(data)
                with Image.open(self.folder / "0000_00.png") as opened:
                    picture = opened.copy() if mode == "P" else opened.convert("RGBA")
                if mode == "quantized":
                    picture = picture.quantize()
                elif mode == "I;16":
                    picture = Image.frombytes(mode, picture.size, b"\0\0\xff\xff\0\0")
                picture.convert("P" if has_colour and mode != "RGBA" else mode).save(
                    self.folder / "0000_00.png")
                self.assertNotIn(b"oFFs", (self.folder / "0000_00.png").read_bytes())
                self.assertEqual(self.put_together(), data)

    def test_the_pictures_hot_spot_wins(self):
        self.take_apart(SPRITE)
        self.edit("hot 1 0", "hot 9 9")
        self.assertEqual(self.put_together(), SPRITE)
        self.assertIn("wins", self.messages)

    def test_index_255_after_an_edit(self):
        self.take_apart(SOLID)
        self.draw("0000_00.png", 4, [2, 3, 255, 255])
        self.assertEqual(self.imported(), [row(0, 0, 4, (0, 0), [2, 3, 255, 255], painted=3)])
        self.draw("0000_00.png", 3, [2, 255, 255])
        self.assertEqual(self.imported(), [row(0, 0, 3, (0, 0), [2, 255, 255])])
        self.assertIn("size has changed", self.messages)

    def test_effects_are_avoided_unless_asked_for(self):
        for name, index in (("u7", 230), ("u8", 9)):
            self.draw("0000_00.png", 1, [index], "RGB")
            options = ("--format", name, "--palette", self.palette)
            exact = [row(0, 0, 1, (0, 0), [index])]
            self.assertNotEqual(self.imported(*options), exact)
            self.assertEqual(self.imported(*options, "--effects"), exact)
        self.assertIn("--palette", self.refusal("--format", "u7"))

    def test_frames_that_blend_are_stored_so_where_they_can_be(self):
        self.draw("0000_00.png", 200, [1, 2] * 100)
        self.draw("0001_00.png", 200, [8, 2] * 100)
        self.draw("0002_00.png", 302, [8] + [255] * 300 + [8])
        self.assertEqual(self.imported("--format", "u8")[2][6], 2)
        methods = [record[20] for record in records_of(self.result.read_bytes())]
        self.assertEqual(methods[:2], [0, 1])

    def test_pictures_are_added_and_deleted(self):
        dot = (0, 0, 0, 0, [(0, 0, b"\1")])
        self.take_apart(flex([u7_shape(dot, dot, BLANK, dot), SPRITE]))
        for name in ("0000_00.png", "0000_03.png", "0001_00.png"):
            (self.folder / name).unlink()
        self.draw("0000_02.png", 1, [2])
        self.draw("0003_00.png", 2, [3, 4])
        self.assertEqual(self.imported(), [row(0, 0, 1, (0, 0), [255]), row(0, 1, 1, (0, 0), [1]),
                                           row(0, 2, 1, (0, 0), [2]), row(3, 0, 2, (1, 0), [3, 4])])

    def test_a_plain_folder(self):
        self.draw("u70001_00.png", 8, range(64))
        self.draw("u70150_00.png", 8, range(64))
        self.assertIn("--format", self.refusal(status=2))
        for name in ("flex", "u7"):
            records = records_of(self.put_together("--format", name))
            self.assertEqual(records[1], bytes(range(64)))
            self.assertEqual(records[150][:4], struct.pack("<I", len(records[150])))
        self.assertEqual(self.put_together("--format", "flx")[:82], b"\x1a" * 82)
        shutil.rmtree(self.folder)
        self.draw("0007_00.PNG", 1, [9])
        self.result = self.scratch / "lone.shp"
        self.assertEqual(self.put_together("--format", "u7"),
                         u7_shape((0, 0, 0, 0, [(0, 0, b"\t")])))

    def test_into(self):
        wasteful = (1, 0, 0, 0, [(0, 0, b"\1"), (1, 0, b"\2")])
        old = u7_shape(wasteful, (0, 0, 0, 0, [(0, 0, b"\1")]))
        target = self.write("target", flex([u7_shape(wasteful), old]))
        self.draw("0000_00.png", 2, [1, 2])
        self.draw("0001_01.png", 2, [3, 4])
        run("import", self.folder, "--into", target)
        self.assertEqual(target.read_bytes(), flex(
            [u7_shape(wasteful), u7_shape(wasteful, (1, 0, 0, 0, [(0, 0, b"\3\4")]))]))
        self.take_apart(U8_SHAPE)
        self.assertIn("Ultima VIII", self.refusal("--into", target))

    def test_warns_of_what_the_dos_game_cannot_load(self):
        self.draw("0200_32.png", 1, [1])
        self.draw("1024_00.png", 1, [1])
        self.result = self.scratch / "SHAPES.VGA"
        self.put_together("--format", "u7")
        self.assertIn("shape 200 has 33 frames", self.messages)
        self.assertIn("shape 1024", self.messages)

    def test_what_cannot_be_held_is_refused_by_name(self):
        noise = random.Random(2).randbytes(90000)
        for name, width, pixels, cause in (("u7-tiles", 9, [1] * 72, "8 x 8"),
                                           ("u8", 300, noise, "65,535 bytes")):
            self.draw("0000_00.png", width, pixels)
            message = self.refusal("--format", name)
            self.assertIn("0000_00.png", message)
            self.assertIn(cause, message)
        self.write("folder/0000_00.png", b"no picture")
        self.assertIn("0000_00.png", self.refusal("--format", "u7"))

    def test_gaps_in_the_numbering_are_limited(self):
        self.write(f"folder/{MANIFEST}", ("version 1\nholds pictures\nformat flex\n" + "".join(
            f"blank {i} 65534\n" for i in range(9999))).encode())
        self.assertIn("skips", self.refusal())


class Palettes(harness.Case):
    def convert(self, path, name, *options):
        run("palette", path, "-o", self.scratch / name, *options)
        return (self.scratch / name).read_bytes()

    def test_out_and_in(self):
        text = self.convert(self.write("a", flex([b"", PALETTE])), "a.gpl", "--palette-slot", 1)
        self.assertEqual(bytes(int(word) for line in text.splitlines()[4:]
                               for word in line.split()[:3]), COLOURS)
        gimp = self.scratch / "a.gpl"
        self.assertEqual(self.convert(gimp, "a.pal"), PALETTE)
        self.assertEqual(self.convert(gimp, "U8PAL.PAL"), b"\0\0\0\1" + PALETTE)
        self.assertEqual(self.convert(gimp, "b", "--format", "interleaved")[::2], PALETTE)
        run("palette", gimp, "-o", self.scratch / "palettes.flx", status=2)

    def test_into_keeps_the_other_bytes(self):
        junk = PALETTE[:-3] + b"\xfa\x40\x01"
        fading = bytes(byte for pair in zip(junk, PALETTE[::-1]) for byte in pair)
        target = self.write("palettes.flx", flex([junk, fading, b""]))
        text = self.convert(target, "a.gpl").replace(b"  0   0   0", b"255   0   8", 1)
        for slot in range(3):
            run("palette", self.write("a.gpl", text), "--into", target, "--palette-slot", slot)
        self.assertEqual(target.read_bytes(), flex([
            b"\x3f\0\2" + junk[3:], patched(patched(fading, 0, b"\x3f"), 4, b"\2"),
            b"\x3f\0\2" + PALETTE[3:-3] + b"\x3f\x3f\x01"]))


if __name__ == "__main__":
    unittest.main()
