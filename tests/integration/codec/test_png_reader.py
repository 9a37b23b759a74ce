"""We read the same pixels as Pillow, from its files and from kinds that it cannot save."""

import io
import itertools
import struct
import unittest
import zlib

import numpy
from PIL import Image

from codec_driver import main
from image_driver import read_pixels, saved

GREY, RGB, INDEXED, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6
CHANNELS = {GREY: 1, RGB: 3, INDEXED: 1, GREY_ALPHA: 2, RGBA: 4}
DEPTHS = {GREY: [1, 2, 4, 8, 16], RGB: [8, 16], INDEXED: [1, 2, 4, 8], GREY_ALPHA: [8, 16],
          RGBA: [8, 16]}
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
         (0, 1, 1, 2)]
chance = numpy.random.default_rng(1)


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def packed(samples, depth):
    bits = samples.reshape(-1, 1) >> numpy.arange(depth)[::-1] & 1
    return numpy.packbits(bits).astype(int)


def filtered(row, above, step, kind):
    left, corner = (numpy.concatenate([[0] * step, line])[:len(row)] for line in (row, above))
    neighbours = numpy.array([left, above, corner])
    paeth = abs(left + above - corner - neighbours).argmin(axis=0).choose(neighbours)
    guess = [0, left, above, (left + above) // 2, paeth][kind]
    return bytes([kind]) + (row - guess).astype(numpy.uint8).tobytes()


def written(samples, colour_type, depth, interlaced, first_filter, chunks=b""):
    height, width, channels = samples.shape
    filters = itertools.count(first_filter)
    rows = b""
    for left, top, step_x, step_y in ADAM7 if interlaced else [(0, 0, 1, 1)]:
        lines = [packed(line, depth) for line in samples[top::step_y, left::step_x] if line.size]
        for y, line in enumerate(lines):
            above = lines[y - 1] if y else line * 0
            rows += filtered(line, above, max(1, channels * depth // 8), next(filters) % 5)
    header = struct.pack(">IIBBBBB", width, height, depth, colour_type, 0, 0, interlaced)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunks
            + chunk(b"IDAT", zlib.compress(rows, 9)) + chunk(b"IEND", b""))


def as_pillow_reads(data):
    picture = Image.open(io.BytesIO(data))
    if picture.mode.startswith("I"):  # Pillow would clip 16-bit grey, not scale it.
        picture = Image.fromarray((numpy.asarray(picture) >> 8).astype(numpy.uint8))
    return numpy.asarray(picture.convert("RGBA"))


def noise(mode, size=(37, 21)):
    return Image.frombytes(mode, size, chance.bytes(size[0] * size[1] * 4))


class AgainstPillow(unittest.TestCase):
    def compare(self, cases):
        for (name, data), got in zip(cases.items(), read_pixels(list(cases.values()))):
            with self.subTest(name):
                numpy.testing.assert_array_equal(got, as_pillow_reads(data))

    def test_every_mode_that_pillow_saves(self):
        cases = {"several IDAT chunks": saved(noise("RGB", (300, 300)))}
        self.assertGreater(cases["several IDAT chunks"].count(b"IDAT"), 2)
        for optimize in (False, True):
            for mode in ["1", "L", "LA", "RGB", "RGBA", "I;16"]:
                cases[mode, optimize] = saved(noise(mode), optimize=optimize, dpi=(72, 72))
            for mode in ["L", "RGB"]:
                picture = noise(mode)
                cases[mode, "key", optimize] = saved(picture, optimize=optimize,
                                                     transparency=picture.getpixel((3, 3)))
            for bits in DEPTHS[INDEXED]:
                picture = noise("L").point(lambda value: value >> 8 - bits)
                picture.putpalette(chance.bytes(3 << bits))
                data = saved(picture, optimize=optimize, bits=bits,
                             transparency=chance.bytes(bits))
                self.assertEqual(data[24:26], bytes([bits, INDEXED]))
                cases["P", bits, optimize] = data
        self.compare(cases)

    def test_every_type_depth_filter_and_interlacing(self):
        cases = {}
        for colour_type, depths in DEPTHS.items():
            for case in itertools.product(depths, (0, 1), range(5)):
                samples = chance.integers(1 << case[0], size=(11, 13, CHANNELS[colour_type]))
                chunks = b""
                if colour_type == INDEXED:
                    chunks = chunk(b"PLTE", chance.bytes(3 << case[0]))
                cases[colour_type, case] = written(samples, colour_type, *case, chunks)
        self.compare(cases)

    def test_ties_in_the_paeth_filter(self):
        self.compare({"few values": written(chance.integers(4, size=(50, 50, 1)), GREY, 8, 0, 0)})

    def test_interlaced_pictures_with_empty_passes(self):
        self.compare({size: written(chance.integers(4, size=(*size, 1)), GREY, 2, 1, sum(size))
                      for size in itertools.product(range(1, 10), repeat=2)})

    def test_a_flat_picture_at_the_best_compression(self):
        self.compare({"black": saved(Image.new("L", (2048, 2048)), optimize=True)})


if __name__ == "__main__":
    main()
