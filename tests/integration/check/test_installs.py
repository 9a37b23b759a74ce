"""Installs as users have them. The verbs must give what they give for a tidy one."""

import itertools
import os
import shutil
import unittest
import unittest.mock

import harness
import retail
from harness import run
from retail import check, lines

NOBODY = 65534
COUNTS = ("files", "entries", "frames", "saves", "npcs", "maps", "objects")
APPLE_DOUBLE = b"\0\5\x16\7\0\2\0\0Mac OS X        ".ljust(4096, b"\0")


def mix_case(name):
    return "".join(letter.upper() if at % 2 else letter.lower() for at, letter in enumerate(name))


def snapshot(folder):
    return {path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes())
            for path in [folder, *folder.rglob("*")]}


class Installs:
    """The tests of both games. Each sets `files`, and the paths of a save, art and a table."""

    def setUp(self):
        super().setUp()
        self.out = self.scratch / "out"
        self.out.mkdir()
        if "tidy" not in vars(type(self)):
            type(self).tidy = self.results(self.install("tidy/game"))

    def install(self, name="games/game", rename=str):
        return retail.write(self.scratch / name,
                            {rename(path): data for path, data in self.files.items()})

    def results(self, game, rename=str, root=None, **options):
        save, art, state = (f"{root or game}/{rename(name)}"
                            for name in (self.save, self.art, "GAMEDAT"))
        report = check(game, **options)
        run("render", game, "--rect", "0,0,200,200", "-o", self.out / "map.png", **options)
        return {
            "check": [report[name] for name in COUNTS],
            "render": harness.pixels(self.out / "map.png").tobytes(),
            "frames": run("frames", art, **options).stdout,
            "types": run("types", game, **options).stdout,
            "objects": run("objects", game, **options).stdout,
            "save": run("npcs", game, "--save", save, **options).stdout,
            "folder": run("objects", game, "--save", state + "/", **options).stdout,
            "info": run("info", game, **options).stdout.count("\n"),
        }

    def assert_tidy(self, *arguments, **options):
        self.assertEqual(self.results(*arguments, **options), self.tidy)

    def test_the_tidy_install_has_something_to_compare(self):
        self.assertGreater(len(set(self.tidy["render"])), 1)
        for name in ("frames", "types", "objects", "save", "folder"):
            self.assertGreater(self.tidy[name].count("\n"), 1, name)

    def test_any_letter_case(self):
        for rename in (str.lower, mix_case):
            self.assert_tidy(self.install(rename.__name__ + "/game", rename), rename)

    def test_one_name_in_two_cases(self):
        game = self.install()
        (game / self.art).rename(game / "STATIC" / self.art.split("/")[1].lower())
        (game / self.art).write_bytes(b"left over")
        self.assertEqual(run("types", game).stdout, self.tidy["types"])
        self.assertIn("is hidden by the same name", lines(check(game), "remark"))

    def test_spaces_and_letters_beyond_ascii(self):
        game = self.install("Meine Spiele: 100%s/Ultima™ 7 – Forgé ゲーム.app/Contents/Resources/game")
        self.assert_tidy(game)
        self.assert_tidy(game.parents[2], root=game, env=os.environ | {"LC_ALL": "C"})
        self.assertEqual(check(game)["folder"], str(game))

    def test_a_path_that_is_not_utf_8(self):
        game = self.install(os.fsdecode(b"latin/caf\xe9"))
        self.assert_tidy(game)
        self.assertTrue(check(game)["folder"].endswith("caf\N{REPLACEMENT CHARACTER}"))

    def test_ways_to_spell_the_folder(self):
        game = self.install()
        for path, place in ((f"{game}/", None), (f"{game}//", None), (f"{game}/STATIC/", None),
                            (f"{game.parent}/", None), (".", game), ("..", game / "STATIC"),
                            ("./", game / "STATIC"), ("STATIC", game), ("game/", game.parent)):
            with self.subTest(path):
                self.assert_tidy(path, root=game, cwd=place)
        self.assertEqual(check(f"{game}/GAMEDAT/")["maps"], check(game / "GAMEDAT")["maps"])
        self.assertEqual(check(".", cwd=game / "GAMEDAT")["maps"], check(game / "GAMEDAT")["maps"])

    def test_a_copy_of_static_under_another_name_stands_for_itself(self):
        game = self.install()
        shutil.copytree(game / "STATIC", game / "backup")
        (game / "backup/read me").touch()
        self.assertEqual(check(".", cwd=game / "backup")["folder"], ".")

    def test_links_to_files(self):
        real = self.install("disk/real")
        game = self.scratch / "links/game"
        for number, name in enumerate(self.files):
            (game / name).parent.mkdir(parents=True, exist_ok=True)
            (game / name).symlink_to((real / name).rename(real / str(number)))
        self.assert_tidy(game)

    def test_links_to_folders(self):
        game = self.install()
        (self.scratch / "disk").mkdir()
        for number, folder in enumerate([path for path in game.iterdir() if path.is_dir()]):
            folder.symlink_to(folder.rename(self.scratch / "disk" / str(number)))
        (self.scratch / "disk/short cut").symlink_to(game)
        self.assert_tidy(self.scratch / "disk/short cut")
        self.assert_tidy(game / "STATIC", root=game)

    def test_a_link_beside_the_game_is_no_second_game(self):
        game = self.install()
        (game.parent / "self").symlink_to(".")
        (game.parent / "loop").symlink_to("loop")
        (game.parent / "gone").symlink_to("nowhere")
        self.assert_tidy(game.parent, root=game)

    def test_stray_links_and_pipes(self):
        game = self.install()
        for folder in [game, *(path for path in game.iterdir() if path.is_dir())]:
            (folder / "gone").symlink_to("nowhere")
            (folder / "loop").symlink_to("loop")
            (folder / "up").symlink_to("..")
            (folder / "here").symlink_to(".")
            os.mkfifo(folder / "pipe")
        self.assert_tidy(game, timeout=20)

    def test_what_other_systems_leave_about(self):
        game = self.install()
        for path in [game, *game.rglob("*")]:
            (path.parent / ("._" + path.name)).write_bytes(APPLE_DOUBLE)
            if path.is_dir():
                (path / ".DS_Store").write_bytes(b"\0\0\0\1Bud1")
        retail.write(game.parent / "__MACOSX", {"STATIC/._" + self.art[7:]: APPLE_DOUBLE})
        retail.write(game, {"Thumbs.db": b"\xd0\xcf", "STATIC/desktop.ini": b"[.ShellClassInfo]",
                            self.art + "~": b"", self.art + ".bak": b""})
        self.assert_tidy(game.parent, root=game)
        self.assertNotIn("._", run("check", game).stdout)

    def as_ordinary_user(self):
        """Options for run(). Root may read and write anything, so it runs a copy as nobody."""
        if os.geteuid() != 0:
            return {}
        self.scratch.chmod(0o755)
        self.out.chmod(0o777)
        (self.out / "map.png").unlink(missing_ok=True)
        command = shutil.copy(os.environ["UD_COMMAND"], self.scratch)
        libraries = os.path.join(os.path.dirname(os.environ["UD_COMMAND"]), "../../lib")
        for name in os.listdir(libraries) if os.path.isdir(libraries) else ():
            if name.startswith("libultimadata.so") and not name.endswith(".p"):
                shutil.copy(os.path.join(libraries, name), self.scratch)
        changed = unittest.mock.patch.dict(os.environ, UD_COMMAND=command,
                                           LD_LIBRARY_PATH=str(self.scratch))
        changed.start()
        self.addCleanup(changed.stop)
        return {"user": NOBODY, "group": NOBODY, "extra_groups": [], "cwd": self.out}

    def test_nothing_can_be_written(self):
        game = self.install()
        for path in [game, *game.rglob("*")]:
            path.chmod(0o555 if path.is_dir() else 0o444)
        before, user = snapshot(game), self.as_ordinary_user()
        self.assert_tidy(game, **user)
        refused = run("render", game, "--rect", "0,0,9,9", "-o", game / "a.png", status=1, **user)
        self.assertIn("Permission denied", refused.stderr)
        self.assertEqual(snapshot(game), before)

    def test_what_cannot_be_read(self):
        game, user = self.install(), self.as_ordinary_user()
        (game / "lost+found").mkdir(0)
        game.parent.chmod(0o311)
        self.assert_tidy(game, **user)
        for name in (self.art, "GAMEDAT"):
            (game / name).chmod(0)
            self.assertRegex(lines(check(game, status=1, **user), "fault"),
                             f"{name}: .*Permission denied")

    def test_something_else_where_a_file_should_be(self):
        makers = {"not a regular file": os.mkfifo, "folder": os.mkdir,
                  "leads nowhere": lambda path: path.symlink_to("nowhere"),
                  "symbolic links": lambda path: path.symlink_to(path.name)}
        game = self.install()
        for name, (cause, make) in itertools.product((self.art, self.table, self.save, self.member),
                                                     makers.items()):
            with self.subTest(name, cause=cause):
                path = game / name
                path.unlink()
                make(path)
                try:
                    self.assertRegex(lines(check(game, status=1, timeout=20), "fault"),
                                     f"{name}: .*{cause}")
                    self.assertIn(name, lines(check(path, status=1, timeout=20), "fault"))
                    if name == self.art:
                        self.assertIn(name.split("/")[1].lower(), run(
                            "render", game, "--rect", "0,0,200,200", "-o", self.out / "a.png",
                            status=1, timeout=20).stderr.lower())
                finally:
                    path.rmdir() if path.is_dir() else path.unlink()
                    path.write_bytes(self.files[name])


class UltimaVII(Installs, harness.Case):
    files = retail.u7_files()
    save, art = "GAME00.U7", "STATIC/SHAPES.VGA"
    table, member = "STATIC/TFA.DAT", "GAMEDAT/U7IREG00"


class UltimaVIII(Installs, harness.Case):
    files = retail.u8_files()
    save, art = "SAVEGAME/U8SAVE.001", "STATIC/U8SHAPES.FLX"
    table, member = "STATIC/TYPEFLAG.DAT", "GAMEDAT/NONFIXED.DAT"


if __name__ == "__main__":
    unittest.main()
