"""Each program is given a short job, and is run sound and damaged. The damage must be caught."""

import re
from dataclasses import replace

import pytest

from fanfold.history.entries import catalogue
from fanfold.history.modern import held_to_modern_run
from fanfold.history.plans import Plan, plans_for
from fanfold.history.replayer import replay
from fanfold.history.restoring import find_documents
from fanfold.jobs.deck import Deck

pytestmark = pytest.mark.usefixtures("uncompiled")

FIVE_STEPS = (r"(?m)\.25$", ".0005")
FIRST_CARD = (r"(?s)\A( +\d[^\n]*\n).*", r"\1")
THREE_ANSWERS = (r"(?s)\n2325\n.*", "\n2325\n0\n")
# By entry: patterns that cut the job short, in the program or its data, and what replaces them.
SHORTER = {
    "madelung": [(r"(?s)STRUCT=\$CUBIC\$,TYPE=\$BLENDE.*", "")],
    "ingot": [(r"GOAL = 200\.", "GOAL = 350.")],
    "tuyere": [FIRST_CARD],
    "slabtemp": [THREE_ANSWERS],
    "walltemp": [THREE_ANSWERS],
    "bar-pehlke": [FIVE_STEPS],
    "bar-modified": [FIVE_STEPS],
    "casting3d": [
        (r"(DO [45]0 K =) 2, MK", r"\1 9, 13"),
        (r"(DO [45]0 J =) 2, MJ", r"\1 8, 14"),
        (r"   20   31   27 ", "    4   31   27 "),
    ],
    "testugn": [(r"10000\b", "410")],
    "zone-melting": [(r"(?s) +1\.0 +3000\..*", "")],
    "ugn": [(r"(?s)\n33 30000.*", "\n1 30000 0\n0\n")],
    "conduction": [(r"(?s)THE BLOG'S SQUARE, HOT.*", "")],
    "kohonen": [(r"1 to Stages", "1 to 1"), (r"8 12 1 600.*\n", ""), (r"  PrintUMap;\n", "")],
    "urbain": [(r"(?s)SLAG +FERROMANGANESE.*", "")],
}
DAMAGE = [
    ("furnace", "SUPPLY*79./21.", "SUPPLY*78./21."),
    ("diffusion", "(DEPTH/(2.*Z))", "(DEPTH/Z)"),
    ("scrap", "63. + .184*T", "63. + .185*T"),
    ("lattice", "COSSQ/SINE + COSSQ/ARC", "COSSQ/SINE + COSSQ/SINE"),
    ("madelung", "-(TOTAL + SKIN)", "-TOTAL"),
    ("ingot", "LATENT = 120.", "LATENT = 121."),
    ("tuyere", "(1. + 2.*BEND) + TFLUID", "(1. + BEND) + TFLUID"),
    ("ladle", "RISE.P.1.25", "RISE.P.1.24"),
    ("galvanic", "(CENT(LEVEL) + ICE)", "CENT(LEVEL)"),
    ("slabtemp", "1.4 * emissivity", "1.3 * emissivity"),
    ("walltemp", "Film = 20.0", "Film = 0.0"),
    ("interface", " - FUSION * FROZEN(T)", ""),
    ("bar-pehlke", "RATIO * FLOW / HOLD", "RATIO * FLOW / HOLD * .9"),
    ("bar-modified", "RATIO * FLOW / HOLD", "RATIO * FLOW / HOLD * .9"),
    ("casting3d", "CALL STEP(RATIO)", "CONTINUE"),
    ("casting3d", "SHARE = WIDE * ROUND", "SHARE = WIDE * ROUND / 2."),
    ("testugn", "7.6E-06, 3.8E-06", "7.6E-08, 3.8E-08"),
    ("zone-melting", "STEFAN = 1.37", "STEFAN = 0."),
    ("zone-melting", "JOULE = .239", "JOULE = .299"),
    ("ugn", "Sigma = 5.67E-08", "Sigma = 5.67E-10"),
    ("combustion", "hydrogen, 2.0, 0.5", "hydrogen, 2.0, 1.0"),
    ("radiation", "c := 1.0 - back * (1.0 - s2.emissivity)", "c := 1.0"),
    ("conduction", "G(K) = COND / STEP", "G(K) = COND"),
    ("freeze-lining", "RESIST = 1. / FILM", "RESIST = 0."),
    ("kohonen", "limit := trunc(reach)", "limit := 0"),
    ("urbain", "1000. * B / T - .2693", "1000. * B / T - .2690"),
]
# A listing is held to the same figures as our program, so these are the ones without a printout.
LISTING_DAMAGE = [
    ("interface", "D=B/(TSTR-TFIN)", "D=B/TSTR"),
    ("bar-pehlke", "TRX=DT/(DX*DX)", "TRX=DT/(DX*DX)*1.001"),
    ("bar-modified", "TRX=DT/(DX*DX)", "TRX=DT/(DX*DX)*1.001"),
    ("casting3d", "CON=DT/(DX*DX)", "CON=0."),
]
LISTING_SHORTER = {
    "bar-pehlke": [(r"(?m)\.25$", ".0006")],
    "bar-modified": [(r"(?m)\.25$", ".0006")],
    # One step, of the plane of nodes that its trace prints.
    "casting3d": [
        (r"\.000205", ".000015"),
        (r"DO3003 I=1,NX", "DO3003 I=7,7"),
        (r"(DO3004 I=1,)NX", r"\g<1>1"),
    ],
}


def edited(task, shorter, damage):
    texts = ["".join(card.text + "\n" for card in task.deck.cards), task.input]
    for pattern, new in shorter.get(task.entry.name, ()):
        assert any(re.search(pattern, text) for text in texts), pattern
        texts = [re.sub(pattern, new, text) for text in texts]
    if damage:
        assert damage[0] in texts[0]
        texts[0] = texts[0].replace(*damage)
    return replace(task, deck=Deck.from_text(texts[0], task.entry.name), input=texts[1])


def replayed(name, damage, **options):
    """In IEEE arithmetic, which Python has and need not emulate."""
    planned = Plan.task

    def task(plan, *arguments):
        return edited(
            planned(plan, *arguments), SHORTER, damage if plan.entry.name == name else None
        )

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Plan, "task", task)
        (result,) = replay(name, arithmetic="ieee", **options).entries
    assert result.run.ok, result.run.diagnostics
    return result


def broken(sound, damaged):
    """The checks that held, and now fail on figures that the run did print."""
    pairs = zip(sound.checks, damaged.checks, strict=True)
    return [b for a, b in pairs if a.holds and b.verdict == "fails" and "nothing" not in b.computed]


def test_no_entry_is_spared():
    assert {name for name, *_ in DAMAGE} == {entry.name for entry in catalogue()}
    assert {name for name, *_ in LISTING_DAMAGE} | {"testugn"} == {
        entry.name for entry in catalogue() if entry.listing and not entry.printout
    }


@pytest.mark.parametrize("name", dict.fromkeys(name for name, *_ in DAMAGE))
def test_damage_to_our_program_is_caught(name):
    sound = replayed(name, None, ours=True)
    for damage in (damage for each, *damage in DAMAGE if each == name):
        damaged = replayed(name, damage, ours=True)
        if sound.comparison:
            assert damaged.comparison.counts.equal < sound.comparison.counts.equal
        else:
            assert broken(sound, damaged), damage


@pytest.mark.parametrize(("name", "old", "new"), LISTING_DAMAGE)
def test_damage_to_a_thesis_listing_parts_it_from_fortran_g(documents, name, old, new):
    plan = plans_for(catalogue(name), find_documents(documents), "short")[name]
    (task,) = plan.further_tasks("period", tables=False)
    runs = (edited(task, LISTING_SHORTER, damage).run("auto").run for damage in (None, (old, new)))
    sound, damaged = (held_to_modern_run(plan.entry, plan.job, run) for run in runs)
    assert (damaged.against, damaged.verdict) == ("compiler", "fails")
    assert int(damaged.computed.split()[0]) < int(sound.computed.split()[0])


def test_damage_to_the_listing_of_testugn_is_caught(documents):
    damage = ("mb:=0.48", "mb:=0.4")
    assert broken(*(replayed("testugn", each, documents=documents) for each in (None, damage)))
