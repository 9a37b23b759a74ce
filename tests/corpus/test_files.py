"""`frames`, `list` and `export` on the corpus's files."""

import struct
import subprocess
import unittest
import zlib

from PIL import Image

import harness
from harness import read_table, run, table

CORPUS = harness.corpus()
EXPECTED = CORPUS / "expected"


def subjects(kind):
    """Each expected table of a kind, with the file that it is for."""
    found = sorted(EXPECTED.rglob(f"*.{kind}.tsv"))
    assert found
    for expected in found:
        name = expected.relative_to(EXPECTED).with_suffix("").with_suffix("")
        path = CORPUS / name
        yield expected, path if path.exists() else next(CORPUS.glob(f"u8-world*/**/{name.name}"))


class Files(harness.Case):
    def test_tables_on_every_kernel_set(self):
        for kernels in harness.kernel_sets():
            for verb in ("frames", "list"):
                for expected, path in subjects(verb):
                    with self.subTest(path=path, kernels=kernels):
                        got = table(verb, path, "--kernels", kernels)
                        self.assert_same_rows(got, read_table(expected))

    def test_exported_pictures_hold_the_expected_indices_and_hot_spots(self):
        chosen = ("u7-demo/static/shapes.vga", "bgkeyring/patch/gumps.vga", "U8GUMPS.FLX")
        for expected, path in subjects("frames"):
            if not str(path).endswith(chosen):
                continue
            folder = self.scratch / path.name
            run("export", path, "-o", folder)
            subprocess.run(["pngcheck", "-q", *folder.glob("*.png")], check=True)
            for row in read_table(expected):
                width, height = int(row["width"]), int(row["height"])
                file = folder / f"{int(row['record']):04}_{int(row['frame']):02}.png"
                self.assertEqual(file.exists(), width * height > 0)
                if file.exists():
                    with Image.open(file) as picture:
                        self.assertEqual((picture.mode, picture.size), ("P", (width, height)))
                        self.assertEqual(f"{zlib.crc32(picture.tobytes()):08x}", row["crc32"])
                    data = file.read_bytes()
                    x, y = struct.unpack_from(">ii", data, data.index(b"oFFs") + 4)
                    self.assertEqual((width - 1 + x, height - 1 + y),
                                     (int(row["hot_x"]), int(row["hot_y"])))


if __name__ == "__main__":
    unittest.main()
