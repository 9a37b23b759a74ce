"""pngcheck accepts our PNG files, and Pillow reads the same pixels from them."""

import itertools
import random
import re
import shutil
import subprocess
import sys

from codec_driver import DriverTest, ground, main

try:
    from PIL import Image
except ImportError:
    Image = None

INDEXED, RGBA = 0, 1
TRANSPARENT, HOT_SPOT = 1, 2
PALETTE = random.Random(1).randbytes(768)
SIZES = [(1, 1), (8, 8), (1, 300), (31, 19), (700, 500), (70_000, 3)]
SKIP = 77


class AgainstReaders(DriverTest):
    def write(self, pixels, size, pixel_format, flags, bands):
        """Gives pngcheck's report and Pillow's picture."""
        self.convert("png", PALETTE + pixels, *size, pixel_format, flags, bands)
        check = subprocess.run(["pngcheck", "-v", self.output], capture_output=True, text=True)
        self.assertEqual(check.returncode, 0, check.stdout)
        with Image.open(self.output) as picture:
            picture.load()
        self.assertEqual(picture.size, size)
        self.assertTrue(picture.tobytes() == pixels)
        return check.stdout, picture

    def test_indexed(self):
        for size, bands in itertools.product(SIZES, [0, 1, 7]):
            with self.subTest(size=size, bands=bands):
                _, picture = self.write(ground(*size), size, INDEXED, 0, bands)
                self.assertEqual((picture.mode, bytes(picture.getpalette())), ("P", PALETTE))
                self.assertNotIn("transparency", picture.info)

    def test_rgba(self):
        for (width, height), bands in itertools.product(SIZES, [0, 7]):
            with self.subTest(width=width, height=height, bands=bands):
                _, picture = self.write(ground(4 * width, height), (width, height), RGBA, 0, bands)
                self.assertEqual(picture.mode, "RGBA")

    def test_noise(self):
        for bands in [0, 2]:
            self.write(random.Random(3).randbytes(600 * 500), (600, 500), INDEXED, 0, bands)

    def test_transparency_and_hot_spot(self):
        report, picture = self.write(bytes(range(256)), (32, 8), INDEXED, TRANSPARENT | HOT_SPOT, 0)
        self.assertEqual(picture.convert("RGBA").tobytes()[3::4], b"\xff" * 255 + b"\0")
        # Some versions of pngcheck print these as unsigned.
        offset = re.search(r"(-?\d+)x(-?\d+) pixels offset", report).groups()
        self.assertEqual([int(part) % 2**32 for part in offset], [2**32 - 31, 2**32 - 7])


if __name__ == "__main__":
    if not Image or not shutil.which("pngcheck"):
        print("This test needs Pillow and pngcheck.")
        sys.exit(SKIP)
    main()
