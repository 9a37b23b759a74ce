"""Builds outside the checkout, by each recipe in doc/embedding.md as it stands there."""

import json
import os
import shutil
import unittest

import installed
from installed import PREFIX, ROOT, SAMPLE, STRICT, code_blocks, dynamic_entries, pkg_config, run

SONAME = "libultimadata.so.1"
UNOPTIMISED = "--buildtype=plain"
ALONE = {}  # An environment that does not lead to the installed tree.


def recipe(language, holding=""):
    (text,) = (text for _, text in code_blocks(ROOT / "doc/embedding.md", language)
               if holding in text)
    return text


def files_under(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir())


def in_git_checkout():
    found = installed.attempt("git", "-C", ROOT, "rev-parse", "--show-toplevel")
    return found.stdout.strip() == str(ROOT)


class Engine(installed.Case):
    """A project whose main.c is the example that draws a view."""

    def setUp(self):
        super().setUp()
        self.project = self.scratch / "engine"
        self.project.mkdir()
        self.build = self.scratch / "build"
        shutil.copy(ROOT / "examples/render_view.c", self.project / "main.c")

    def assert_draws(self, program, shared, **options):
        """The same as the example that was built with the library."""
        arguments = [SAMPLE / "ultima8", 16700, 16160, self.scratch / "view.png"]
        wanted = run(installed.WORK / "build/examples/render_view", *arguments)
        self.assertGreater(arguments[-1].stat().st_size, 10_000, "the view is blank")
        self.assertEqual(run(program, *arguments, **options), wanted)
        self.assertEqual(SONAME in dynamic_entries(program, "NEEDED"), shared)


class Installed(Engine):
    def test_what_is_installed(self):
        version = run("pkg-config", "--modversion", "ultimadata").strip()
        self.assertIn(version, run(installed.COMMAND, "--version"))
        self.assertCountEqual(
            [name for name in files_under(PREFIX) if not name.startswith("share/")],
            ["bin/ultimadata", "lib/libultimadata.a", "lib/libultimadata.so", f"lib/{SONAME}",
             f"lib/libultimadata.so.{version}", "lib/pkgconfig/ultimadata.pc"] +
            [f"include/ultimadata/{path.name}" for path in ROOT.glob("include/ultimadata/*.h")])

    def test_pkg_config_shared_and_static(self):
        run("sh", "-ec", recipe("sh", "pkg-config"), cwd=self.project)
        self.assert_draws(self.project / "engine", shared=True)
        self.assert_draws(self.project / "engine-static", shared=False, env=ALONE)

    def test_each_example_builds_by_itself(self):
        examples = sorted(ROOT.glob("examples/*.c"))
        self.assertTrue(examples)
        static = ["-Wl,-Bstatic", *pkg_config("--static", "ultimadata"), "-Wl,-Bdynamic"]
        for example in examples:
            source = shutil.copy(example, self.scratch)
            extra = pkg_config("sdl2") if "<SDL.h>" in example.read_text() else []
            for flags in (pkg_config("ultimadata"), static):
                with self.subTest(example.name, static=flags is static):
                    run("cc", "-std=c11", *STRICT, source, *flags, *extra, "-o", self.build)
                    self.assertEqual(SONAME in dynamic_entries(self.build, "NEEDED"),
                                     flags is not static)
                    self.assertIn(f"usage: {example.stem}", installed.attempt(self.build).stderr)

    def test_cmake(self):
        (self.project / "CMakeLists.txt").write_text(recipe("cmake"))
        run("cmake", "-G", "Ninja", "-S", self.project, "-B", self.build)
        run("cmake", "--build", self.build)
        self.assert_draws(self.build / "engine", shared=True)

    def test_meson(self):
        (self.project / "meson.build").write_text(recipe("meson"))
        run("meson", "setup", self.build, self.project)
        run("ninja", "-C", self.build)
        self.assert_draws(self.build / "engine", shared=True)


@unittest.skipUnless(in_git_checkout(), "this is not a git checkout")
class FromGit(Engine):
    """These see the last commit, and not the work tree."""

    def test_a_subproject_gives_the_library_alone(self):
        commit = run("git", "-C", ROOT, "rev-parse", "HEAD").strip()
        (self.project / "meson.build").write_text(recipe("meson"))
        (self.project / "subprojects").mkdir()
        (self.project / "subprojects/libultimadata.wrap").write_text(
            recipe("ini").replace("REVISION", commit).replace("URL", ROOT.as_uri()))
        prefix = self.scratch / "prefix"
        run("meson", "setup", self.build, self.project, UNOPTIMISED, "--prefix", prefix,
            "--force-fallback-for=ultimadata", env=ALONE)
        run("meson", "install", "-C", self.build, env=ALONE)
        self.assert_draws(prefix / "bin/engine", shared=False, env=ALONE)
        self.assertEqual(files_under(prefix), ["bin/engine"])
        built = files_under(self.build / "subprojects/libultimadata")
        self.assertIn("lib/libultimadata.a", built)
        self.assertEqual([name for name in built if not name.startswith("lib/")], [])

        run("meson", "setup", self.scratch / "shared", self.project,
            "-Dlibultimadata:default_library=shared", "--force-fallback-for=ultimadata", env=ALONE)
        plan = json.loads(run("meson", "introspect", "--installed", self.scratch / "shared"))
        self.assertEqual({os.path.basename(path).partition(".so")[0] for path in plan.values()},
                         {"engine", "libultimadata"})

    def test_the_source_archive_builds_and_installs(self):
        run("meson", "dist", "-C", installed.WORK / "build", "--no-tests", "--allow-dirty",
            "--formats", "gztar")
        name = "libultimadata-" + run("pkg-config", "--modversion", "ultimadata").strip()
        run("tar", "-xf", installed.WORK / f"build/meson-dist/{name}.tar.gz", "-C", self.scratch)
        prefix = self.scratch / "a prefix with spaces"
        run("meson", "setup", self.build, self.scratch / name, UNOPTIMISED, "--prefix", prefix,
            "--libdir=lib", "--default-library=static", "-Dtests=disabled", env=ALONE)
        run("meson", "install", "-C", self.build, env=ALONE)
        self.assertIn("Gullhaven", run(prefix / "bin/ultimadata", "info", SAMPLE / "ultima7",
                                       env=ALONE).title())
        flags = pkg_config("ultimadata", env={"PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")})
        run("cc", "main.c", *flags, "-o", "engine", cwd=self.project, env=ALONE)
        self.assert_draws(self.project / "engine", shared=False, env=ALONE)
