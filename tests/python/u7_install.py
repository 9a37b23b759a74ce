"""A small Ultima VII install, made by hand.

The ground is grass, with one chunk of sand at tiles 16 to 31 of the first row of chunks. Each
object is a square of one index. Colour i is (i mod 64, i div 4, 7) in six bits.
"""

import struct

from harness import flex, named, u7_shape

GRASS, SAND = 10, 20
RUG, WALL, ROOF, CHEST, COIN, FLAME, EGG = 150, 151, 152, 153, 154, 155, 275

# shape: (name, its three bytes of tfa.dat, the side of its picture, the index of each frame)
OBJECTS = {
    RUG: (b"rug", "000009", 16, [30]),
    WALL: (b"wall", "a80e00", 28, [40]),
    ROOF: (b"roof", "280e1b", 36, [50]),
    CHEST: (b"chest", "280600", 12, [60]),
    COIN: (b"une/pi\x0cce//s", "200300", 12, [70]),
    FLAME: (b"flame", "240040", 12, [80, 224]),
    EGG: (b"egg", "200700", 12, [90]),
}


def colour(index):
    return [level * 255 // 63 for level in (index % 64, index // 4, 7)]


def square(side, indices):
    """A shape whose frames have their hot spots in the bottom right corner."""
    return u7_shape(*((0, side - 1, side - 1, 0,
                       [(1 - side, -row, bytes([index]) * side) for row in range(side)])
                      for index in indices))


def sparse_flex(records):
    return flex([records.get(slot, b"") for slot in range(max(records) + 1)])


def fixed(*objects):
    """A u7ifix file with (x, y, z, shape) in its first chunk."""
    return flex([b"".join(struct.pack("<BBH", x << 4 | y, z, shape) for x, y, z, shape in objects)])


def item(x, y, shape, value=0):
    return struct.pack("<BBBHBB", 6, x, y, shape, 0, value)


def container(x, y, shape, *contents):
    entry = struct.pack("<BBBHH6x", 12, x, y, shape, len(contents))
    return entry + (b"".join(contents) + b"\1" if contents else b"")


def static_files():
    """The files of STATIC, by name."""
    shapes = {0: bytes([GRASS]) * 64, 1: bytes([SAND]) * 64}
    types = bytearray(3584)
    for shape, (_, flags, side, indices) in OBJECTS.items():
        shapes[shape] = square(side, indices)
        types[3 * shape:3 * shape + 3] = bytes.fromhex(flags)
    chunk = [1] * 256
    chunk[2 * 16 + 2] = RUG
    dynamic = (container(10, 2, CHEST, container(0, 0, CHEST, item(0, 0, COIN, 5)))
               + item(13, 2, COIN, 2) + item(10, 5, FLAME) + container(13, 5, EGG) + bytes(256))
    return {
        "SHAPES.VGA": sparse_flex(shapes),
        "TFA.DAT": bytes(types),
        "WGTVOL.DAT": bytes(2 * CHEST) + bytes([50, 200]),
        "TEXT.FLX": sparse_flex({shape: about[0] + b"\0" for shape, about in OBJECTS.items()}),
        "PALETTES.FLX": flex([bytes(level for i in range(256) for level in (i % 64, i // 4, 7))]),
        "U7CHUNKS": bytes(512) + struct.pack("<256H", *chunk),
        "U7MAP": struct.pack("<2H", 0, 1).ljust(73728, b"\0"),
        "U7IFIX00": fixed((5, 5, 0, WALL), (6, 6, 5, ROOF)),
        "U7IFIX01": fixed((5, 5, 0, WALL)),
        "INITGAME.DAT": flex([named(b"identity", b"FORGE\r\n"), named(b"u7ireg00", dynamic)]),
    }


def write(folder):
    """Makes the install in a new folder, and gives that."""
    (folder / "STATIC").mkdir(parents=True)
    for name, data in static_files().items():
        (folder / "STATIC" / name).write_bytes(data)
    return folder
