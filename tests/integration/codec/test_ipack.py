"""The PNG files that Exult's ipack made of a shape file give that file's frames."""

import zlib

import harness
from codec_driver import main
from image_driver import match

CORPUS = harness.corpus()


class FromIpack(harness.Case):
    def test_with_the_palette_and_without(self):
        wanted = harness.read_table(CORPUS / "expected/u7-demo/static/sprites.vga.frames.tsv")
        paths = sorted((CORPUS / "ipack-png").glob("*.png"))
        for palette in ((CORPUS / "u7-demo/static/palettes.flx").read_bytes(), b""):
            got = []
            for path, (head, data) in zip(paths, match([p.read_bytes() for p in paths], palette)):
                indices, coverage = data[:len(data) // 2], data[len(data) // 2:]
                record, frame = map(int, path.stem.removeprefix("sprites").split("_"))
                row = record, frame, *head, coverage.count(255), f"{zlib.crc32(indices):08x}"
                got.append(dict(zip(wanted[0], map(str, row))))
            self.assert_same_rows(got, wanted)


if __name__ == "__main__":
    main()
