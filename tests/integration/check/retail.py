"""Small installs with the files, sizes and oddities that retail games have. All bytes are made up.

Also runs `check` and reads its report.
"""

import io
import json
import struct
import zipfile

import u7_install
import u8_install
from harness import flex, flx, named, run, u7_shape
from u7_install import WALL, sparse_flex, square
from u8_install import sparse_flx

PALETTE = bytes(i % 64 for i in range(765))
XMIDI = b"FORM\0\0\0\x0eXDIRINFO\0\0\0\2\1\0CAT \0\0\0\x0cXMIDFORM\0\0\1\0"
VOC = b"Creative Voice File\x1a\x1a\0" + b"\x1a" * 120
FILM = struct.pack("<IHHHH", 200, 0xAF11, 0, 320, 200).ljust(200, b"\0")


def check(*arguments, status=0, **options):
    return json.loads(run("check", *arguments, "--json", status=status, **options).stdout)


def rows(report, kind):
    return [row for row in report["findings"] if row["kind"] == kind]


def lines(report, kind):
    """Each row as "file: place: message; others"."""
    return "\n".join("{file}: {place}: {message}; {also}".format(**row)
                     for row in rows(report, kind))


def put(data, offset, value, code="<I"):
    return data[:offset] + struct.pack(code, value) + data[offset + struct.calcsize(code):]


def slot(data, index):
    """The offset and size of a record of a Flex or FLX."""
    return struct.unpack_from("<II", data, 128 + 8 * index)


def zipped(members, title=b""):
    packed = io.BytesIO(title.ljust(80, b"\0") if title else b"")
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = title
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def iff(*chunks):
    body = b"".join(kind + struct.pack(">I", len(data)) + data + bytes(len(data) % 2)
                    for kind, data in chunks)
    return b"FORM" + struct.pack(">I", 4 + len(body)) + b"ENDG" + body


def records(size, *shapes):
    return bytes([len(shapes)]) + b"".join(struct.pack("<H", n).ljust(size, b"\0") for n in shapes)


def odd_shapes():
    """Negative extents, an empty frame, a pad byte, and a span outside its box."""
    padded = u7_shape((0, 0, 0, 0, [(0, 0, b"\xff")]))
    return [u7_shape((3, -2, -1, 1, [(2, 1, b"ab")]), (8, -8, -8, 8, [])), b"",
            padded + bytes(len(padded) % 2), u7_shape((0, 0, 0, 0, [(5, 5, b"abc")]))]


def misfits():
    """Record 19 of endshape.flx, and the SHAP chunk of endgame.dat."""
    picture = square(20, [1])
    junk = put(picture, 7, 0xC1, "B")
    inner = put(picture, 7, 0xFF, "B")
    return (junk + iff((b"CMAP", bytes(768))) + bytes(9),
            struct.pack("<3I", 12 + 2 * len(inner), 12, 12 + len(inner)) + 2 * inner)


def u7_members():
    avatar = struct.pack("<BBH10xH", 9, 9, WALL, 56).ljust(117, b"\0")
    return {
        "npc.dat": struct.pack("<HH", 1, 0) + avatar,
        "u7ireg00": u7_install.item(13, 2, u7_install.COIN, 2) + bytes(256),
        "u7ireg01": bytes(256),
        "flaginit.": bytes(837),
        "identity": b"FORGE\r\n\r\n\x1a",
    }


def dos_members():
    cells = bytes(56) + struct.pack("<HBBHH", 0, 9, 9, WALL, 64)
    return {
        "IDENTITY": b"FORGE\r\n",
        "U7NBUF.DAT": struct.pack("<HH", 0, 56).ljust(45928, b"\0"),
        "U7IBUF.DAT": cells.ljust(53344, b"\0"),
        "PARTY": struct.pack("<H14xB", 56, 1).ljust(191, b"\0"),
        "GAMETIMA.DAT": struct.pack("<3H", 64500, 0, 1),
        "GAMETIMM.DAT": struct.pack("<3H", 9000, 0, 1),
        "U7IREG00": u7_members()["u7ireg00"],
        "PATH.DAT": b"",
        "FRAMES.FLG": bytes(4096),
    }


def named_flex(members):
    return flex([named(name.encode(), data) for name, data in members.items()] + [b""])


def exult_members():
    return {
        "scrnshot.shp": square(12, [3]),
        "saveinfo.dat": bytes(128),
        "identity": b"FORGE\r\n",
        "keyring.dat": b"",
        "gamewin.dat": bytes(26),
        "u7ireg00": u7_install.item(13, 2, u7_install.COIN, 2) + bytes(512),
    }


def u7_files():
    """The Black Gate, by path."""
    misfit_record, misfit_chunk = misfits()
    music = flex([b"MThd" + bytes(60), b"", b"MThd" + bytes(11)])
    # A starry tile can begin like a table of frames.
    stars = struct.pack("<II", 200, 8).ljust(64, b"\0")
    shapes = {0: bytes([u7_install.GRASS]) * 64, 1: bytes([u7_install.SAND]) * 64, 2: stars}
    shapes.update({shape: square(*about[2:]) for shape, about in u7_install.OBJECTS.items()})
    static = u7_install.static_files() | {
        "SHAPES.VGA": sparse_flex(shapes),
        "U7IFIX02": flex([b""] * 256),
        "WGTVOL.DAT": bytes(2048),
        "SHPDIMS.DAT": bytes(1748),
        "OCCLUDE.DAT": bytes(128),
        "WIHH.DAT": struct.pack("<2H", 2048, 2112).ljust(2048, b"\0") + b"\x40\xff" * 64,
        "WEAPONS.DAT": records(21, 600, 7),
        "ARMOR.DAT": records(10, 600),
        "AMMO.DAT": records(13, 600),
        "MONSTERS.DAT": records(25, 600),
        "READY.DAT": records(9, 600),
        "EQUIP.DAT": records(60, 0),
        "SCHEDULE.DAT": struct.pack("<I3H", 3, 0, 2, 0) + bytes([7, 0, 0, 0] + [1] * 12),
        "INITGAME.DAT": named_flex(u7_members()),
        "FACES.VGA": flex(odd_shapes()),
        "GUMPS.VGA": flex([square(9, [1]), b"", square(5, [2]), b""]),
        "FONTS.VGA": flex([square(2, range(125))]),
        "SPRITES.VGA": flex([square(7, [240, 241])]),
        "POINTERS.SHP": square(4, range(50)),
        "MAINSHP.FLX": flex([square(9, [1]), b"Credits\r\n", b"Quotes..." * 64, bytes(range(33)),
                             FILM, XMIDI, square(3, [1])]),
        "ENDSHAPE.FLX": flex([square(9, [1]), b"", misfit_record, square(3, [1])]),
        "ENDGAME.DAT": iff((b"FLIC", b"flic1\0\0\0" + FILM), (b"VOCF", b"voc\0\0\0\0\0" + VOC[1:]),
                           (b"FONT", b"font1\0\0\0" + square(3, [1, 2])), (b"SHAP", misfit_chunk)),
        "PALETTES.FLX": flex([PALETTE + bytes([250, 64, 1]), b"", PALETTE + bytes(3), b""]),
        "INTROPAL.DAT": flex([bytes(v for level in PALETTE + bytes(3) for v in (level, 0)), b""]),
        "XFORM.TBL": flex([bytes(256)] * 17 + [b""] * 3),
        "XMIDI.AD": struct.pack("<BBIH", 1, 0, 8, 0xFFFF) + struct.pack("<H12x", 14),
        "ADLIBMUS.DAT": music,
        "MT32SFX.DAT": flex([struct.pack("<II", 12, 8) + b"beep"]),
        "U7SPEECH.SPC": flex([VOC, VOC]),
        "U7VOICE.FLX": flex([bytes(64), bytes(128)]),
        "U7INTRO.TIM": music,
        "USECODE": struct.pack("<HH", 0x96, 300) + bytes(300),
        "LINKDEP1": (bytes(80) + b"\0\0\xff\xff\xff\xff").ljust(200, b"\1"),
        "NPCFLAG.DAT": bytes(768),
        "INTROSND.DAT": VOC,
        "ENDSCORE.XMI": XMIDI,
    }
    files = {"STATIC/" + name: data for name, data in static.items()}
    files.update({"GAMEDAT/" + name: data for name, data in dos_members().items()})
    return files | {
        "GAMEDAT/U7IREG00.$$$": b"\6",
        "GAME00.U7": named_flex(dos_members()),
        "exult00bg.sav": zipped(exult_members(), b"At the inn"),
        "U7.EXE": b"MZ" + bytes(100),
        "DOSBOX/dosbox.conf": b"[cpu]\n",
    }


def u8_state():
    members = u8_install.state()
    members["NONFIXED.DAT"] = put(members["NONFIXED.DAT"], 0x5C, 100)
    return members


def u8_files():
    """The English tree of Ultima VIII, by path."""
    item, egg = u8_install.item, u8_install.GLOB_EGG
    files = u8_install.tree("E", b"CHEST")
    eggs = [item(600, 600, 0, egg, quality=number) for number in (0, 1, 2, 3, 3070)]
    action = bytes([1, 0, 0, 0]) + bytes(8 * 6)
    tables = bytes(256) + b"\xff" * 8 + b"\1" + b"\xff" * 247 + bytes(7 * 256)
    picture = u8_install.shape(3, 2, [1, 2])
    sample = struct.pack("<IH", 3000, 11111).ljust(32, b"\0") + b"\x1a" * 100
    return files | {
        "STATIC/TYPEFLAG.DAT": files["STATIC/TYPEFLAG.DAT"].ljust(16384, b"\0"),
        "STATIC/FIXED.DAT": sparse_flx({4: u8_install.items(*eggs), 20: u8_install.items(
            item(64, 64, 250, u8_install.COIN))}),
        "STATIC/GLOB.FLX": flx([b"", struct.pack("<H3BHB", 1, 16, 8, 2, u8_install.BLOCK, 0),
                                b"\0\0", b""]),
        "STATIC/U8GUMPS.FLX": flx([b"", picture, struct.pack("<3H", 0, 0, 0), picture]),
        "STATIC/U8FONTS.FLX": flx([picture]),
        "STATIC/U8MOUSE.shp": picture,
        "STATIC/XFORMPAL.DAT": flx([tables, bytes(32)]),
        "STATIC/GUMPAGE.DAT": bytes(8 * 52),
        "STATIC/ANIM.DAT": (struct.pack("<2I", 0, 8192).ljust(8192, b"\0")
                            + struct.pack("<I", 8448).ljust(256, b"\0") + action),
        "STATIC/WPNOVLAY.DAT": put(flx([b"", b"overlay"]), 128, 0x7FFFFF),
        "STATIC/EINTRO.SKF": flx([bytes(12), b"\1\0" + PALETTE, b"\2\0" + picture]),
        "STATIC/QUOTES.DAT": bytes(range(200)),
        "SOUND/SOUND.FLX": flx([b"DOOR\0\0\0\0", sample, b""]),
        "SOUND/MUSIC.FLX": b"ultima8.nim\0" + flx([b"intro.xmi 1 10 5\r\n#", XMIDI])[12:],
        "SOUND/E44.FLX": put(flx([b"hello\0", sample]), 0x60, 12345),
        "SOUND/SBLASTER.DLL": b"MZ",
        "SAVEGAME/U8SAVE.000": u8_install.save(u8_state()),
        "SAVEGAME/U8SAVE.001": u8_install.save(u8_state() | {
            "FLAG.DAT": bytes(1024), "GUMPS.DAT": b"", "KERNEL.DAT": flx([b"memory"])[:-2]}),
        "SAVEGAME/SGHEADER.DAT": bytes(12 * 104),
        "SAVEGAME/ultima8.001": b"\x1f\x8b\x08" + bytes(30),
        "SAVEGAME/pentagram1.sav": zipped({"VERSION": b"5", "GAME": b"u8", "KERNEL": b""}),
        "U8.EXE": b"MZ",
    } | {"GAMEDAT/" + name: data for name, data in u8_state().items()}


def write(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder
