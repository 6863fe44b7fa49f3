"""docs/glossary.md agrees with the program."""

import re
from pathlib import Path

from efx_symbolic.prover.reading.wording import glossary
from smt_models.catalog import built_in_definitions

PAGE = " ".join((Path(__file__).parents[2] / "docs" / "glossary.md").read_text().split())


def test_explain_and_the_report_define_a_word_by_the_sentences_of_the_glossary():
    meanings = glossary(["a core", "a top", "strongly envy it"])
    assert len(meanings) == 3
    assert [meaning for meaning in meanings if meaning not in PAGE] == []


def test_each_formal_name_is_a_definition():
    names = set(re.findall(r"`(\w+)`\)", PAGE))
    assert names and names <= {definition.label for definition in built_in_definitions()}
