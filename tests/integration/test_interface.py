"""What scripts rely on: the released verbs, flags and columns, and the manual's account of them."""

import pathlib
import re
import unittest

import harness
from harness import run

DOC = pathlib.Path(__file__).parents[2] / "doc"
COMMON = "threads kernels"
GAME = "patch save language"
COLOURS = "palette palette-slot"
VIEW = f"{GAME} {COLOURS} output rgba map glob rect around-avatar below no-npcs hidden"

# These two only ever grow.
RELEASED_FLAGS = {
    "info": f"json {GAME}",
    "check": f"json {GAME}",
    "list": "format json",
    "extract": "output format",
    "pack": "output into format",
    "frames": "format json reflected",
    "export": f"output format {COLOURS} rgba reflected",
    "import": f"output into format {COLOURS} effects",
    "palette": "output into format palette-slot",
    "types": f"json {GAME}",
    "objects": f"json {GAME} map glob",
    "npcs": f"json {GAME} carried",
    "render": f"{VIEW} time scale aspect",
    "atlas": f"output format {COLOURS} rgba reflected max-size padding labels",
    "animate": f"{VIEW} format time shape frames action direction delay duration",
    "tiled": VIEW,
}
RELEASED_COLUMNS = {
    "list": "index name size crc32",
    "frames": "record frame width height hot_x hot_y painted crc32 name",
    "types": "shape name size_x size_y size_z flags family weight volume plural",
    "objects": "source depth x y z shape frame quality quantity name",
    "npcs": "id name shape frame map x y z strength dexterity intelligence party hit_points dead "
            "spawned",
    "npcs --carried": "npc depth shape frame quality quantity worn name",
    "check": "kind file place message count also",
}


def verbs():
    return set(re.findall(r"^  ([a-z]+) +[A-Z]", run("--help").stdout, re.MULTILINE))


def flags_of(verb):
    options = run(verb, "--help").stdout.partition("Options:")[2]
    return set(re.findall(r"^  --([a-z-]+)", options, re.MULTILINE))


class Interface(harness.Case):
    def test_released_flags_remain(self):
        for verb, flags in RELEASED_FLAGS.items():
            self.assertLessEqual(set(f"{flags} {COMMON}".split()), flags_of(verb), verb)

    def test_released_columns_come_first_and_are_in_the_manual(self):
        run(self.scratch, program="UD_SAMPLE")
        game, manual = self.scratch / "ultima7", (DOC / "command.md").read_text("utf-8")
        for words, columns in RELEASED_COLUMNS.items():
            path = game / "STATIC/SHAPES.VGA" if words in ("list", "frames") else game
            lines = run(*words.split(), path).stdout.splitlines()
            header = next(line for line in lines if "\t" in line).split("\t")
            self.assertEqual(header[:len(columns.split())], columns.split())
            self.assertIn(f"| `{words}` | `{' '.join(header)}` |", manual)

    def test_the_man_page_has_every_verb_and_flag_and_no_other(self):
        page = (DOC / "ultimadata.1").read_text("utf-8").replace("\\-", "-")
        headings = "\n".join(re.findall(r"^\.TP\n(.*)", page, re.MULTILINE))
        self.assertEqual(set(re.findall(r"^\.BI ([a-z]+) ", headings, re.MULTILINE)), verbs())
        self.assertEqual(set(re.findall(r" --([a-z-]+)", headings)),
                         set().union(*map(flags_of, verbs())))


if __name__ == "__main__":
    unittest.main()
