"""Deflate, inflate and the checksums agree with Python's zlib."""

import pathlib
import random
import zlib

from codec_driver import DriverTest, Refused, ground, main

RAW = -15
STRATEGIES = [
    zlib.Z_DEFAULT_STRATEGY, zlib.Z_FILTERED, zlib.Z_HUFFMAN_ONLY, zlib.Z_RLE, zlib.Z_FIXED
]


def make_samples():
    chance = random.Random(1)
    samples = {
        "empty": b"",
        "one byte": b"x",
        "text": pathlib.Path(__file__).read_bytes(),
        "zeros": bytes(200_000),
        "noise": chance.randbytes(100_000),
        "whole window": chance.randbytes(32_000) * 4,
        "long codes": bytes(chance.choices(range(256), [0.6**n + 1e-5 for n in range(256)],
                                           k=60_000)),
        "short periods": b"".join(chance.randbytes(n) * (600 // n) for n in range(1, 40)),
        "ground": ground(2048, 64),
    }
    samples["all"] = b"".join(samples.values())
    return samples


SAMPLES = make_samples()


def zlib_deflate(data, level=6, strategy=zlib.Z_DEFAULT_STRATEGY):
    packer = zlib.compressobj(level, zlib.DEFLATED, RAW, 8, strategy)
    return packer.compress(data) + packer.flush()


def zlib_inflate(stream):
    """The bytes, or None if zlib refuses the stream."""
    try:
        return zlib.decompress(stream, RAW)
    except zlib.error:
        return None


class AgainstZlib(DriverTest):
    def assert_inflates(self, stream, data):
        self.assertTrue(self.convert("inflate", stream, len(data)) == data)

    def test_checksums(self):
        for name, data in SAMPLES.items():
            sums = [int(word) for word in self.run_driver("sums", data).split()]
            self.assertEqual(sums, [zlib.crc32(data), zlib.adler32(data)], name)

    def test_zlib_reads_our_streams(self):
        for name, data in SAMPLES.items():
            unpacker = zlib.decompressobj(RAW)
            self.assertTrue(unpacker.decompress(self.convert("deflate", data)) == data, name)
            self.assertEqual((unpacker.eof, unpacker.unused_data), (True, b""), name)

    def test_ground_is_nearly_as_small_as_with_zlib(self):
        data = ground(24576, 32)
        self.assertLess(len(self.convert("deflate", data)), 1.25 * len(zlib_deflate(data)))

    def test_we_read_every_level_and_strategy(self):
        for strategy in STRATEGIES:
            for level in range(10):
                with self.subTest(strategy=strategy, level=level):
                    data = SAMPLES["all"]
                    self.assert_inflates(zlib_deflate(data, level, strategy), data)

    def test_we_read_each_sample(self):
        for name, data in SAMPLES.items():
            with self.subTest(name):
                self.assert_inflates(zlib_deflate(data), data)

    def test_we_read_every_kind_of_flush(self):
        data = SAMPLES["all"]
        flushes = [zlib.Z_PARTIAL_FLUSH, zlib.Z_SYNC_FLUSH, zlib.Z_FULL_FLUSH, zlib.Z_BLOCK]
        packer = zlib.compressobj(6, zlib.DEFLATED, RAW)
        parts = [
            packer.compress(data[at:at + 301]) + packer.flush(flushes[at % 4])
            for at in range(0, len(data), 301)
        ]
        self.assert_inflates(b"".join(parts) + packer.flush(), data)

    def test_we_refuse_the_damage_that_zlib_refuses(self):
        chance = random.Random(2)
        data = SAMPLES["text"][:400]
        sound = zlib_deflate(data)
        for bit in chance.sample(range(8 * len(sound)), 150):
            stream = bytearray(sound)
            stream[bit // 8] ^= 1 << bit % 8
            wanted = zlib_inflate(stream)
            with self.subTest(bit=bit):
                if wanted is None:
                    self.assertRaises(Refused, self.convert, "inflate", stream, len(data))
                else:
                    self.assert_inflates(stream, wanted)


if __name__ == "__main__":
    main()
