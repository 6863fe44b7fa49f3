"""What the README and the docs show is true."""

import re
import shlex
from pathlib import Path

import pytest

from efx_symbolic.cli import main

ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text()
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The commands that prove or check for long are run by other tests, and those of the settled sizes by `make frontier`.
SETTLED = re.findall(r"`efx (search --agents (\d+) --goods (\d+) --class (\w+))`", README)
LONG = ("verify", "check", "report", *(command for command, *_ in SETTLED))
QUICK = [command for command in re.findall(r"`efx (\w+ [^`]+)`", README) if not command.startswith(LONG)]
ANSWERS_NO = ("audit", "prove", "search")  # their examples are unfair, false and false


def test_the_first_example_prints_what_the_readme_shows(capsys, monkeypatch):
    command, shown = re.search(r"\$ efx (.*?)\n(.*?)```", README, re.DOTALL).groups()
    monkeypatch.chdir(ROOT)
    assert main(shlex.split(command)) == 0
    assert capsys.readouterr().out == shown


@pytest.mark.parametrize("command", QUICK)
def test_a_command_of_the_readme_runs(command, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    words = [str(ROOT / word) if word.startswith("examples/") else word for word in shlex.split(command)]
    assert main(words) == command.startswith(ANSWERS_NO)


def test_make_frontier_makes_the_settled_sizes():
    sizes = re.search(r"(?m)^SIZES = (.*)", (ROOT / "Makefile").read_text())[1].split()
    assert sizes == [f"{kind}-{agents}x{goods}" for _, agents, goods, kind in SETTLED]


def _prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text())


def _broken_links(page):
    """An anchor is a heading in lower case, without punctuation and with hyphens for spaces, as GitHub makes it."""
    for file, anchor in re.findall(r"\]\(([\w./-]*)(?:#([^)\s]+))?\)", _prose(page)):
        target = page.parent / file if file else page
        headings = re.findall(r"(?m)^#+ (.*)", _prose(target)) if anchor and target.is_file() else []
        anchors = {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
        if not target.exists() or (anchor and anchor not in anchors):
            yield file, anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert list(_broken_links(page)) == []


def test_a_missing_page_or_heading_is_a_broken_link(tmp_path):
    page = tmp_path / "a.md"
    page.write_text(
        "# Step 0: `efx`\n```\n# code\n```\n[a](#step-0-efx) [b](#code) [c](a.md#step-1) [d](b.md) [e](a.md)"
    )
    assert list(_broken_links(page)) == [("", "code"), ("a.md", "step-1"), ("b.md", "")]


def test_the_readme_links_every_page_and_bounds_the_kernel_truly():
    assert all(f"(docs/{page.name})" in README for page in PAGES[1:])
    lines = sum(len(path.read_text().splitlines()) for path in (ROOT / "smt_models" / "kernel").glob("*.py"))
    assert lines < int(re.search(r"of under (\d+) lines", README)[1])


def test_the_trusted_code_is_as_small_as_its_page_says():
    rooms = re.findall(r"^\| `([\w/]+)` \| under ([\d,]+) \|", (ROOT / "docs" / "kernel.md").read_text(), re.MULTILINE)
    assert [room for room, _ in rooms] == ["smt_models/kernel", "efx_symbolic/checker"]
    for room, bound in rooms:
        lines = sum(len(path.read_text().splitlines()) for path in (ROOT / room).rglob("*.py"))
        assert lines < int(bound.replace(",", ""))
