#!/usr/bin/python3
"""The checks of .ci/ pass a sound tree, and name each fault that is put into it."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Check(unittest.TestCase):
    script: str
    sound: dict[str, str]

    def check(self, changes: dict[str, str]) -> subprocess.CompletedProcess[str]:
        with tempfile.TemporaryDirectory() as folder:
            for name, text in (self.sound | changes).items():
                Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
                Path(folder, name).write_text(text)
            return subprocess.run([sys.executable, ROOT / ".ci" / self.script, folder], capture_output=True, text=True)

    def expect_none(self) -> None:
        outcome = self.check({})
        self.assertEqual(outcome.returncode, 0, outcome.stdout + outcome.stderr)

    def expect_fault(self, changes: dict[str, str], message: str) -> None:
        outcome = self.check(changes)
        self.assertEqual((outcome.returncode, outcome.stderr), (1, ""))
        self.assertIn(message, outcome.stdout)
        self.assertEqual(len(outcome.stdout.splitlines()), 1, outcome.stdout)


FOLDERS = """add_folder(base)
add_folder(linalg base)
add_folder(field linalg)
add_folder(heat linalg)
add_folder(coupling field heat)
add_folder(output base)
add_folder(command coupling output)
"""


class Includes(Check):
    script = "includes"
    sound = {"CMakeLists.txt": FOLDERS,
             "include/eddyheat/base/a.h": "#include <vector>\n",
             "include/eddyheat/base/b.h": "#include <eddyheat/base/a.h>\n",
             "include/eddyheat/field/field.h": "#include <eddyheat/base/b.h>\n",
             "include/eddyheat/heat/heat.h": "",
             "include/eddyheat/coupling/recorder.h": "#include <eddyheat/base/a.h>\n",
             "include/eddyheat/coupling/study.h": "#include <eddyheat/field/field.h>\n",
             "source/base/parallel/runtime.cc": "#include <HYPRE_utilities.h>\n#include <deal.II/base/mpi.h>\n",
             "source/linalg/factors.cc": "#include <cholmod.h>\n",
             "source/output/files.cc": "#include <eddyheat/coupling/recorder.h>\n",
             "source/main.cc": "#include <eddyheat/coupling/study.h>\n"}

    def test_a_sound_tree_passes(self) -> None:
        self.expect_none()

    def test_a_folder_includes_none_that_uses_it(self) -> None:
        self.expect_fault({"source/base/c.cc": "\n#include <eddyheat/heat/heat.h>\n"},
                          "source/base/c.cc:2: eddyheat/heat/heat.h: base may not use heat")

    def test_a_subfolder_has_the_rules_of_its_folder(self) -> None:
        self.expect_fault({"source/field/bem/a.cc": "#include <eddyheat/field/field.h>\n",
                           "source/heat/phases/a.cc": "#include <eddyheat/field/field.h>\n"}, "heat may not use field")

    def test_a_relative_path_is_followed(self) -> None:
        self.expect_fault({"include/eddyheat/heat/heat.h": '#  include "../field/field.h"\n'}, "heat may not use field")

    def test_field_and_heat_stay_apart_whatever_the_table_says(self) -> None:
        self.expect_fault({"CMakeLists.txt": FOLDERS.replace("heat linalg", "heat field")}, "heat uses field")

    def test_the_table_has_no_cycle(self) -> None:
        self.expect_fault({"CMakeLists.txt": FOLDERS.replace("(base)", "(base output)")}, "base uses output")

    def test_each_folder_is_in_the_table(self) -> None:
        self.expect_fault({"source/new/a.cc": ""}, "source/new/a.cc: its folder has no add_folder line")

    def test_output_borrows_no_other_header(self) -> None:
        self.expect_fault({"source/output/files.cc": "#include <eddyheat/coupling/study.h>\n"},
                          "output may not use coupling")

    def test_a_borrowed_header_brings_nothing_along(self) -> None:
        self.expect_fault({"include/eddyheat/coupling/recorder.h": "#include <eddyheat/field/field.h>\n"},
                          "output, which includes this header, may not use field")

    def test_headers_form_no_cycle(self) -> None:
        self.expect_fault({"include/eddyheat/base/a.h": "#include <eddyheat/base/b.h>\n"}, "a cycle of includes")

    def test_no_header_includes_deal_ii(self) -> None:
        self.expect_fault({"include/eddyheat/heat/heat.h": "#include <deal.II/base/point.h>\n"}, "no header may")

    def test_solver_packages_stay_in_linalg(self) -> None:
        for file, header in [("source/field/a.cc", "cholmod.h"), ("source/base/parallel/runtime.cc", "HYPRE.h"),
                             ("source/heat/a.cc", "deal.II/lac/solver_cg.h"),
                             ("include/eddyheat/linalg/a.h", "hmat/hmat.h")]:
            with self.subTest(file):
                self.expect_fault({file: f"#include <{header}>\n"}, "only source/linalg may")


class Links(Check):
    script = "links"
    sound = {"README.md": '# Top\n[a](doc/a.md#the-fields-estimate) <img src="doc/a.png"> `[no](link)`\n',
             "doc/a.md": "## The field's `estimate`\n[up](../README.md#top)\n```\n# Comment\n[no](link)\n```\n",
             "doc/a.png": ""}

    def test_a_sound_manual_passes(self) -> None:
        self.expect_none()

    def test_a_file_must_exist(self) -> None:
        self.expect_fault({"doc/a.md": self.sound["doc/a.md"] + "[b](b.md)"}, "doc/a.md:7: b.md: there is no such file")

    def test_a_comment_in_code_is_no_heading(self) -> None:
        self.expect_fault({"doc/a.md": self.sound["doc/a.md"] + "[c](#comment)"}, "#comment: there is no such heading")

    def test_no_page_is_left_out(self) -> None:
        self.expect_fault({"doc/b.md": "# B\n[itself](#b)"}, "doc/b.md: no page links to it")


if __name__ == "__main__":
    unittest.main()
