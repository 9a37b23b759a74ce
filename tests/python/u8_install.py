"""A small Ultima VIII install in GOG's layout, made by hand.

Each picture is a rectangle of one index, with its hot spot in the top left corner. Map 3 is in the
new game's item cache, and map 4 in the two map files.
"""

import struct

from harness import flx

PERSON, GLOB_EGG, BLOCK, CHEST, COIN = 1, 2, 3, 4, 5
CONTAINED, EQUIPPED = 0x008, 0x200

# shape: (the start of its record of typeflag.dat, the size of its picture, its index in frame 0)
SHAPES = {
    PERSON: ("02602052", (2, 3), 10),
    GLOB_EGG: ("013010010010", (1, 1), 20),
    BLOCK: ("03001011", (4, 5), 30),
    CHEST: ("02601011", (2, 2), 40),
    COIN: ("00201001", (1, 1), 50),
}
FIELDS = "HHBHBHHBBH"


def sparse_flx(records):
    return flx([records.get(slot, b"") for slot in range(max(records) + 1)])


def shape(width, height, indices):
    """Row r of a frame has r added to its index."""
    table, body = b"", b""
    for index in indices:
        frame = struct.pack("<8x5h", 1, width, height, 0, 0)
        frame += b"".join(struct.pack("<H", 2 * height + row) for row in range(height))
        frame += b"".join(bytes([0, 2 * width + 1, index + row]) for row in range(height))
        table += struct.pack("<IH", 6 + 6 * len(indices) + len(body), len(frame))
        body += frame
    return struct.pack("<3H", 1, 1, len(indices)) + table + body


def item(x, y, z, kind, frame=0, flags=0, quality=0, npc=0, map_number=0, following=0):
    return x, y, z, kind, frame, flags, quality, npc, map_number, following


def items(*rows):
    return b"".join(struct.pack("<" + FIELDS, *row) for row in rows)


def item_cache(map_number, slots, first):
    """The slots from `first` on are the list of the first region."""
    rows = [slots.get(slot, item(0, 0, 254, 0)) for slot in range(9216)]
    arrays = b"".join(struct.pack(f"<9216{code}", *column)
                      for code, column in zip(FIELDS, zip(*rows)))
    return flx([arrays, struct.pack("<h8xH", map_number, first).ljust(16410, b"\0")])


def save(members):
    body = b"".join(struct.pack("<I", len(name) + 1) + name.encode() + b"\0"
                    + struct.pack("<I", len(data)) + data for name, data in members.items())
    return b"Ultima 8 SaveGame File.\0" + struct.pack("<H", len(members)) + body


def state(name=b"", x=400, coins=25):
    """The members of a save, in which the Avatar carries a chest of coins."""
    slots = {
        1: item(x, 400, 8, PERSON, 1, quality=256, npc=1, map_number=3, following=258),
        2: item(80, 40, 0, PERSON, npc=2, map_number=4),
        256: item(1, 0, 7, CHEST, flags=CONTAINED | EQUIPPED, quality=257),
        257: item(256, 0, 0, COIN, flags=CONTAINED, quality=coins),
        258: item(440, 400, 0, CHEST),
    }
    people = bytes(49) + bytes([15, 16, 17, 30, 0, 0, 0, 1]).ljust(49 * 255, b"\0")
    return {
        "ITEMCACH.DAT": item_cache(3, slots, 1),
        "NPCDATA.DAT": flx([people]),
        "NONFIXED.DAT": sparse_flx({4: items(item(8, 8, 0, COIN, quality=coins))}),
        "AVATAR.DAT": (bytes(6) + name).ljust(77, b"\0"),
    }


def tree(letter, chest):
    """The files of one language, by path."""
    types = bytearray(8 * len(SHAPES) + 8)
    shapes = {}
    for number, (flags, size, index) in SHAPES.items():
        types[8 * number:8 * number + 8] = bytes.fromhex(flags).ljust(8, b"\0")
        shapes[number] = shape(*size, [index] * 257 + [60] if number == PERSON else [index])
    names = {CHEST: chest, 1026: b"DEVON"}
    classes = b"".join(bytes(4) + names.get(number, b"").ljust(9, b"\0") for number in range(1027))
    return {
        "STATIC/U8SHAPES.FLX": sparse_flx(shapes),
        "STATIC/TYPEFLAG.DAT": bytes(types),
        "STATIC/U8PAL.PAL": b"\0\0\0\1" + bytes(i // 12 for i in range(768)),
        "STATIC/FIXED.DAT": sparse_flx({4: items(item(600, 600, 0, GLOB_EGG, quality=1))}),
        "STATIC/GLOB.FLX": flx([b"", struct.pack("<H3BHB", 1, 16, 8, 2, BLOCK, 0), b"\0\0"]),
        f"USECODE/{letter}USECODE.FLX": flx([b"\0", classes]),
        "SAVEGAME/U8SAVE.000": save(state()),
    }


def write(folder):
    """Makes the install in a new folder, and gives that."""
    for language, chest in (("ENGLISH", b"CHEST"), ("GERMAN", b"TRUHE")):
        for name, data in tree(language[0], chest).items():
            path = folder / language / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
    return folder
