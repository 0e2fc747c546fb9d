"""How a deck's dialect is chosen, and where the choice is shown."""

import json
from dataclasses import replace

import pytest

import fanfold
from languages import LANGUAGES
from languages.dialect import Feature
from tests.support import command_in_process

PLAIN = "      WRITE (6,1)\n    1 FORMAT (3H HI)\n      END\n"


@pytest.fixture
def with_a_second(monkeypatch):
    """FORTRAN with only its default and a made-up dialect, known by a card or by a comment."""

    def find_feature(cards):
        found = (card for card in cards if card.text == "C LATER")
        return next((Feature("that comment", fanfold.Position(card, 0)) for card in found), None)

    language = LANGUAGES["fortran"]
    default = language.dialects[0]
    second = replace(default, name="second", control_cards="//TWOJOB", find_feature=find_feature)
    monkeypatch.setitem(LANGUAGES, "fortran", replace(language, dialects=(default, second)))


@pytest.mark.usefixtures("with_a_second")
@pytest.mark.parametrize(
    ("text", "stated", "chosen", "noted"),
    [
        (PLAIN, None, "44ps", False),
        (PLAIN, "SECOND", "second", False),
        ("C LATER\n" + PLAIN, None, "second", True),
        ("C LATER\n" + PLAIN, "44ps", "44ps", False),
        ("//TWO JOB\n" + PLAIN, "44ps", "44ps", False),
        ("//TWO JOB\nC LATER\n" + PLAIN, None, "second", False),
    ],
)
def test_the_flag_wins_then_control_cards_then_features(text, stated, chosen, noted):
    result = fanfold.run(fanfold.Deck.from_text(text), dialect=stated)
    assert (result.output, result.language, result.dialect) == ("HI\n", "fortran", chosen)
    notes = [each for each in result.diagnostics if "--dialect" in each.message]
    assert [each.position.card.text for each in notes] == ["C LATER"] * noted


@pytest.mark.usefixtures("with_a_second")
def test_a_transpiled_module_keeps_its_dialect():
    module = {"__name__": "module"}
    exec(fanfold.transpile(fanfold.Deck.from_text(PLAIN), dialect="second").text, module)
    assert module["program"].run().dialect == "second"
    assert module["program"].run(engine="interp").dialect == "second"


@pytest.mark.parametrize(
    ("name", "complaint"),
    [("umes", "FORTRAN IV has no dialect 'umes'; choose from 44ps"), ("z", "no dialect 'z'")],
)
def test_a_wrong_dialect_is_refused_with_the_choices(name, complaint):
    with pytest.raises(fanfold.UsageError, match=complaint):
        fanfold.check(fanfold.Deck.from_text(PLAIN), dialect=name)


def test_a_dialect_names_the_language_of_a_deck_that_shows_none():
    assert fanfold.check(fanfold.Deck.from_text("x"), dialect="umes").language == "mad"


def test_check_gives_the_dialect_in_json(tmp_path):
    (tmp_path / "a.f").write_text(PLAIN)
    done = command_in_process("check", tmp_path / "a.f", "--json", "--dialect", "44ps")
    assert json.loads(done.stdout)["dialect"] == "44ps"


def test_the_list_has_one_default_for_each_language_and_evidence_for_all():
    listed = json.loads(command_in_process("dialects", "--json").stdout)["dialects"]
    defaults = {each["language"]: each["name"] for each in listed if each["default"]}
    assert defaults == {"mad": "umes", "fortran": "44ps", "pascal": "omsi-1.1"}
    assert all(each["evidence"] and each["machine"] for each in listed)
    assert "umes (MAD, the default)" in command_in_process("dialects").stdout
