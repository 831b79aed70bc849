"""The manual's commands, examples and links."""

import re
import shlex
from pathlib import Path

import pytest
import typer

import recast
from recast.cli import app
from recast.core import catalog
from recast.model.loader import load_model
from recast.pipeline.card import Card

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EVENTS = 80  # as in the tests of the main job, whose cached events these share


def commands_of(text):
    return [shlex.split(line, comments=True) for line in re.findall(r"^(?:\$ |    )?recast (.+)$", text, re.M)]


@pytest.mark.parametrize("page", ["README.md", "docs/first-recast.md"])
def test_the_first_steps_run(page, cli, tmp_path, monkeypatch, capsys):
    run = recast.run
    monkeypatch.setattr(recast, "run", lambda *given, **more: run(*given, **more, events=EVENTS, jobs=1))
    for language, text in re.findall(r"```(\w+)\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S):
        if language == "yaml":
            (tmp_path / text.splitlines()[0].removeprefix("# ")).write_text(text)
        elif language == "python":
            exec(text, {})
            assert "at 95% CL" in capsys.readouterr().out
        for command in commands_of(text) if language == "console" else ():
            done = cli(*command, *(["--events", EVENTS, "--jobs", 1] if command[0] == "run" else []))
            assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_and_links_name_what_exists(page):
    text = page.read_text(encoding="utf-8")
    for name, *arguments in commands_of(text):
        given = typer.main.get_command(app).commands[name].make_context(name, arguments).params
        card = given.get("card") or ""
        assert (
            not card
            or card in catalog.index("card")
            or f"# plugins/models/{card.replace('-', '_')}" in text
            or f"recast new-model {card}" in text
            or re.search(r"[./A-Z]", card)
        )
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.+)$", linked.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_page_card_key_and_parameter_is_listed():
    readme, reference = (
        (ROOT / name).read_text(encoding="utf-8") for name in ("README.md", "docs/cards-and-commands.md")
    )
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
    assert [key for key in Card.model_fields if f"| `{key}` |" not in reference] == []
    for model in catalog.index("model"):
        (row,) = (line for line in reference.splitlines() if line.startswith(f"| `{model}` |"))
        assert [name for name in load_model(model).model_fields if f"`{name}`" not in row] == []
