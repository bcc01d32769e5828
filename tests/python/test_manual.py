"""Runs the manual's snippets, page by page and in order, as a reader would.

A block of `toml` whose first line is `# NAME.toml` is saved under that name and checked. Blocks of `sh` and
`python` are run. Commands in indented blocks need the checkout, a cluster or published data, and are not.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from validation.runs import ROOT

BLOCK = re.compile(r"^```(sh|python|toml)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = [
    page for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))) if BLOCK.search(page.read_text())
]


def run_snippets(shoal, page):
    script = ""
    for kind, text in BLOCK.findall(page.read_text()):
        if kind == "sh":
            subprocess.run(["bash", "-eu", "-c", text], check=True)
        elif kind == "python":
            script += text
        elif name := re.match(r"# (\S+\.toml)\n", text):
            Path(name[1]).write_text(text)
            assert "warning" not in shoal("check", name[1])
    if script:
        subprocess.run(
            [sys.executable, "-W", "error::UserWarning", "-W", "ignore::DeprecationWarning", "-c", script],
            check=True,
            env=os.environ | {"MPLBACKEND": "agg"},
        )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_snippets_run(shoal, page):
    run_snippets(shoal, page)


def test_the_released_python_examples_run_unchanged(shoal):
    shutil.unpack_archive(ROOT / "tests/studies/release-1.tar.xz")
    run_snippets(shoal, Path("docs/python.md"))
    assert Path("dam-break.png").exists()


def test_the_links_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for link, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / link if link else page
            assert target.exists(), f"{page.name}: {link}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings
                ], f"{page.name}: {anchor}"
