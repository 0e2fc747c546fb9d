"""Job control: units, and streams of jobs and steps."""

import pytest

import fanfold
from fanfold import Status
from tests.fortran.deck_text import check, places, punch, run
from tests.support import command_in_process

ECHO = "READ(5,1) K; 1 FORMAT(I3); WRITE(6,1) K; END"


def printing(number):
    return f"PRINT 1,{number}; 1 FORMAT(I3); END"


def figures(result):
    return [int(each) for each in result.output.split()]


STREAMS = {
    "one program, run twice": (
        f"|// EXEC FORTRAN; {ECHO}; |/*; |// EXEC LNKEDT; |// EXEC; |  1; |/*; |// EXEC; |  2; |/&",
        [1, 2],
    ),
    "fresh storage": (
        "|// EXEC FORTRAN; DATA K/1/; K=K+1; " + printing("K") + "; |/*; |// EXEC; |// EXEC",
        [2, 2],
    ),
    "each step in its own dialect": (
        "; ".join(
            f"|//{each} EXEC FORT{each}CLG; |//FORT.SYSIN DD *; DO 2 I=1,3; 2 K=0; {printing('I')}"
            for each in "GH"
        ),
        [3, 4],
    ),
    "a run step after a procedure": (
        f"|//A EXEC FORTGCLG; |//FORT.SYSIN DD *; {ECHO}; |//GO.SYSIN DD *; |  1;"
        "|//B EXEC PGM=*.A.LKED.SYSLMOD; |//FT05F001 DD *; |  2",
        [1, 2],
    ),
    "programs called by name": (
        f"|//A EXEC FORTGCL; {printing(1)}; |//LKED.SYSLMOD DD DSN=LIB(ONE);"
        f"|//B EXEC FORTGCL; {printing(2)}; |//C EXEC PGM=*.B.LKED.SYSLMOD; |//D EXEC PGM=ONE",
        [2, 1],
    ),
    "a second job whose subprogram comes first": (
        "; ".join(
            f"|//J JOB; |// EXEC FORTGC; SUBROUTINE S; {printing(n)};|// EXEC FORTGCLG; CALL S; END"
            for n in (1, 2)
        ),
        [1, 2],
    ),
    "a data set that is added to, and then read as cards": (
        "|//A EXEC FORTGCLG; WRITE(8,1) 1; 1 FORMAT(I3); END; |//GO.FT08F001 DD UNIT=SYSDA,;"
        "|//  DSN=&&T,DISP=(NEW,PASS); |//B EXEC FORTGCLG; WRITE(9,1) 2; 1 FORMAT(I3); END;"
        "|//GO.FT09F001 DD DSN=*.A.GO.FT08F001,DISP=(MOD,PASS); |//C EXEC FORTGCLG;"
        "READ(5,1) I,J; WRITE(6,1) I,J; 1 FORMAT(I3); END; |//GO.SYSIN DD DSN=&&T,DISP=OLD",
        [1, 2],
    ),
    "a work unit under DOS": (
        "|// JOB A; |// OPTION LINK; |// EXEC FORTRAN; WRITE(6) 7; REWIND 6; END; |/*; |// EXEC;"
        f"|/*; |// EXEC FORTRAN; REWIND 6; READ(6) K; {printing('K')}; |/*; |// EXEC; |/&",
        [7],
    ),
    "a batch within an OS step": (
        f"|//W EXEC WATFIV; |//SYSIN DD *; |$JOB A; {ECHO}; |$ENTRY; |  1; |$JOB B;"
        "WRITE(3,1) 2; 1 FORMAT(I3); END; |$ENTRY; |$STOP; |/*; |//FT03F001 DD SYSOUT=A",
        [1, 2],
    ),
}


@pytest.mark.parametrize("name", STREAMS)
def test_every_step_runs(name):
    deck, expected = STREAMS[name]
    result = run(deck)
    assert (result.status, figures(result)) == (Status.DONE, expected)
    assert places(result, "warning") == []


def test_a_job_that_fails_does_not_cost_the_others(tmp_path):
    jobs = (printing(1), "X=(; END", "CALL NONE; END", printing(4))
    deck = "; ".join(f"|$JOB; {each}; |$ENTRY" for each in jobs)
    result = run(deck)
    assert (result.status, figures(result)) == (Status.FAULT, [1, 4])
    assert [card for card, _ in places(result, "error")] == [7, 11]
    assert [card for card, _ in places(check(deck), "error")] == [7]


def test_a_temporary_data_set_is_its_own_jobs():
    def job(statements):
        return f"|//J JOB; |// EXEC FORTGCLG; {statements}; |//GO.FT08F001 DD DSN=&&T"

    deck = f"{job('WRITE(8) 1; END')}; {job('K=2; READ(8,END=2) K; 2 ' + printing('K'))}"
    assert figures(run(deck)) == [2]


@pytest.mark.parametrize(
    "cards", ["|// EXEC PGM=IEBGENER", "|//GO.TABLE DD *; |  1", "|//GO.FT08F002 DD DSN=A"]
)
def test_work_that_is_passed_over_draws_a_warning(cards):
    assert places(run(f"|// EXEC FORTGCLG; END; {cards}"), "warning") == [(3, 0)]


def test_a_stream_is_not_transpiled_in_part():
    result = fanfold.transpile(punch(STREAMS["fresh storage"][0]))
    assert "stream of 2 runs" in result.diagnostics[-1].message and not result.ok


def test_units_can_be_made_devices(tmp_path):
    deck = "READ(1,1) K; WRITE(3,1) K; WRITE(2,1) K+1; 1 FORMAT(I3); END"
    (path := tmp_path / "a.f").write_text("\n".join(card.text for card in punch(deck).cards))
    flags = ["--unit=1=reader", "--unit=3=printer", "--unit=2=punch"]
    assert command_in_process("run", path, *flags, input=b" 12\n").stdout == "12\n 13\n"
    assert "--unit 1=reader" in command_in_process("run", path).stderr
    assert "--unit 3=printer" in command_in_process("run", path, flags[0], input=b" 12").stderr
