"""What the thirty cases leave out. The expected values follow from the rules of the language."""

import pytest

import fanfold
from tests.mad.decks import INTEGERS, deck, fault, integers, printed, run, words


def octal(expression, before=""):
    return words(f"{before}\nPRINT FORMAT $K13$, {expression}")


@pytest.mark.parametrize(
    ("expression", "word"),
    [
        ("X-X", "000000000000"),
        ("X*Y-X*Y", "000000000000"),
        ("X-X*Y", "400000000000"),
        ("X-2", "400000000000"),
        ("-1/2", "400000000000"),
        ("1.-2..P.-40", "200777777777"),
        ("134217728+0.", "000000000000"),
        ("1E-30*1E-30", "000000000000"),
        ("34359738367+2", "000000000001"),
        ("5K.EV.6K", "000000000003"),
        ("1.LS.-35", "400000000000"),
        ("1.LS.36", "000000000000"),
        ("0..P.0", "201400000000"),
        ("1.P.-1", "000000000000"),
        ("4..P..5", "202400000000"),
        ("2014K8M0+1.", "202400000000"),
        ("$A$$B$", "215322606060"),
    ],
)
def test_words(expression, word):
    assert octal(expression, "X=2.\nY=1.") == word


def test_a_negative_base_takes_whole_powers():
    assert words("PRINT FORMAT $2F8.3$, (-2.).P.3., (-2.).P.2.") == "-8.000 4.000"
    assert "not whole" in fault("X=(-2.).P.1.5").message


def test_division_by_zero_goes_on_with_one_note():
    result = run("PRINT FORMAT $2F5.1,I3$, 1./0., -1./0., 7/0")
    assert result.output.split() == [".0", "-.0", "7"]
    assert [each.severity for each in result.diagnostics] == ["note"]


NOISY = """
INTERNAL FUNCTION (N)
ENTRY TO F.
PRINT FORMAT $I3$, N
K = K + 1
FUNCTION RETURN N
END OF FUNCTION
"""


def test_operands_and_arguments_go_from_right_to_left():
    before = NOISY + "INTERNAL FUNCTION G.(A,B) = A-B\nR = F.(1)+F.(2)*F.(3)\nS = G.(F.(4),F.(5))"
    assert integers("R, S", before) == "3 2 1 5 4 7 -1"


def test_a_plain_variable_shows_a_side_effect_but_a_computed_operand_does_not():
    assert integers("R, S", NOISY + "R = F.(10)+K\nS = F.(20)+K*1") == "10 20 11 21"


def test_the_right_side_comes_before_the_subscript():
    assert integers("V(2)", NOISY + "DIMENSION V(3)\nV(F.(2)) = F.(7)") == "7 2 7"


def test_a_function_may_print_in_the_middle_of_a_list():
    assert integers("1, F.(2), 3", NOISY) == "2 1 2 3"


@pytest.mark.parametrize(
    ("condition", "calls", "value"),
    [
        ("F.(1).E.1.AND.F.(2).E.0", "2", 0),
        ("F.(1).E.1.AND.F.(2).E.2", "2 1", 1),
        ("F.(1).E.1.OR.F.(2).E.2", "2", 1),
        ("F.(1).E.0.OR.F.(2).E.0", "2 1", 0),
        ("F.(1).E.1.THEN.F.(2).E.2", "2", 1),
        ("F.(1).E.1.THEN.F.(2).E.0", "2 1", 0),
        (".NOT.(F.(1).E.0.THEN.F.(2).E.0)", "2 1", 0),
    ],
)
def test_logic_starts_from_the_right_and_stops_early(condition, calls, value):
    before = f"{NOISY}BOOLEAN B\nB = {condition}\nR = 0\nWHENEVER {condition}, R = 1"
    assert integers("B, R", before) == f"{calls} {calls} {value} {value}"


def test_a_long_guarded_operand_is_not_evaluated():
    guarded = "SQRT.(X)" + "+X" * 20
    assert words(f"X=-1.\nPRINT FORMAT $I2$, {guarded}.G.0..AND.X.G.0.") == "0"


def test_a_sum_of_two_thousand_terms():
    assert integers("S", "I = 2\nS = I" + "+I" * 1999) == "4000"


def test_storage_is_in_the_order_of_the_names():
    before = """
        VECTOR VALUES A = 1, 2
        VECTOR VALUES B1 = 3, 4
        VECTOR VALUES BA = 5, 6
        VECTOR VALUES B = 7, 8
        VECTOR VALUES C = 9, 10
        R = B(-1)
    """
    assert integers("B(2), B(3), BA(2), B1(2), R, B(-1)", before) == "5 6 3 1 8 10"


def test_names_used_once_share_a_word():
    assert integers("Q", "P = 5") == "5"


def test_common_and_erasable_are_matched_by_position():
    program = """
        NORMAL MODE IS INTEGER
        PROGRAM COMMON A(1), B
        PROGRAM COMMON C
        ERASABLE P, Q
        ERASABLE R
        EQUIVALENCE (C, D)
        FILL.
        PRINT FORMAT $7I3$, A(1), A(2), B, D, P, Q, R
        END OF PROGRAM
        EXTERNAL FUNCTION
        NORMAL MODE IS INTEGER
        PROGRAM COMMON V(3)
        ERASABLE W(1)
        ENTRY TO FILL.
        (I = 0, 1, I.G.3, V(I) = 10+I)
        W = 7
        W(1) = 8
        FUNCTION RETURN
        END OF FUNCTION
    """
    assert words(program) == "11 12 12 13 7 8 7"


def test_dimensions_of_1966():
    before = """
        PARAMETER N(3), OTHER(B)
        INTEGER A(N*4)
        DIMENSION OTHER((-5...10)*15), (U, V)(2*2*2)
        A(2,1) = 1
        B(-5,1) = 2
        B(-4,2) = 3
        V(2,1,2) = 4
        R = A(5)
        SETDIM.(A, 0...1, 6)
        A(1,1) = 5
    """
    assert integers("R, B(1), B(17), V(6), A(7)", before) == "1 2 3 4 5"


def test_presets():
    before = """
        DIMENSION M(6, D(1))
        VECTOR VALUES D = 99, 2, 1, 3
        VECTOR VALUES M(1)...M(6) = -1
        VECTOR VALUES M(2,1) = 4, 5
    """
    assert integers("M(1)...M(6)", before) == "-1 -1 -1 4 5 -1"


def test_iterations_of_1966():
    before = "DIMENSION V(3)\n(I = 1, 1, I.G.3, V(I) = I*I, T = T + I)"
    assert integers("T, 1 + (S = 0, I = 1, 1, I.G.3, S + V(I))", before) == "6 15"
    assert integers("(I = 1, 1, I.G.2, I, (J = 1, 1, J.G.I, 10*J))") == "1 10 2 10 20"


def test_a_loop_may_be_left_and_entered_again_and_overlap_a_conditional():
    program = """
        NORMAL MODE IS INTEGER
        THROUGH L, FOR VALUES OF I = 1, 2, 3
        WHENEVER I.E.2, TRANSFER TO AWAY
        WHENEVER I.G.0
        L: PRINT FORMAT $I3$, I
        END OF CONDITIONAL
        TRANSFER TO DONE
        AWAY: I = 20
        TRANSFER TO L
        DONE: END OF PROGRAM
    """
    assert words(program) == "1 20 3"


def test_labels_and_functions_in_vectors():
    program = """
        VECTOR VALUES PLACE = ONE, TWO
        VECTOR VALUES G = SQRT., TWICE.
        INTERNAL FUNCTION TWICE.(X) = X + X
        INTEGER I
        THROUGH ONE, FOR I = 1, -1, I.L.0
        Y = G(I).(16.)
        TRANSFER TO PLACE(I)
        TWO: Y = -Y
        ONE: PRINT FORMAT $F6.1$, Y
    """
    assert words(program) == "-32.0 4.0"


def test_a_matrix_brings_its_dimension_vector_through_two_calls():
    program = """
        DIMENSION M(2*3), V(9)
        M(2,2) = 5.
        PRINT FORMAT $F5.1$, OUTER.(M)
        X = OUTER.(V)
        END OF PROGRAM
        EXTERNAL FUNCTION OUTER.(A) = INNER.(A)
        EXTERNAL FUNCTION INNER.(B)
        FUNCTION RETURN B(2,2)
        END OF FUNCTION
    """
    result = run(program)
    assert result.output.split() == ["5.0"]
    assert "no dimension vector" in fault(program).message


def test_error_returns():
    program = """
        FUNCTION NAME G
        INTERNAL FUNCTION (X, OUT)
        STATEMENT LABEL OUT
        ENTRY TO F.
        WHENEVER X.L.0., TRANSFER TO OUT
        ERROR RETURN
        END OF FUNCTION
        F.(-1., A)
        A: F.(1., A, B)
        B: Y = ELOG.(0., C)
        C: G = F.
        Y = G(0).(1., A, D)
        D: G = SQRT.
        Y = G(0).(-1., E)
        E: PRINT COMMENT $ ALL TAKEN$
        F.(1., A)
    """
    result = run(program)
    assert result.output == "ALL TAKEN\n"
    assert "ERROR RETURN" in fault(program).message


def test_the_list_takes_blocks_and_has_a_limit():
    before = """
        DIMENSION STACK(9), W(2)
        VECTOR VALUES V = 1, 2, 3
        SET LIST TO STACK, 4
        SAVE DATA V...V(2), 2+2
        RESTORE DATA K, W...W(2)
    """
    assert integers("K, W...W(2), STACK", before) == "4 3 2 1 0"
    assert "limit of 4" in fault(INTEGERS + before + "SAVE DATA V...V(4)").message
    assert "empty" in fault(INTEGERS + before + "RESTORE DATA K").message
    assert "SET LIST TO" in fault("SAVE DATA 1").message


def test_zero_and_spray():
    before = "DIMENSION V(4)\nSPRAY.(7, V...V(4), K)\nZERO.(V(3)...V(2), V)"
    assert integers("V...V(4), K", before) == "0 7 0 0 7 7"


def test_ways_to_stop():
    assert printed("PRINT COMMENT $ A$\nEXECUTE SYSTEM.\nPRINT COMMENT $ B$") == "A\n"
    assert "ERROR." in fault("ERROR.").message
    assert run("PAUSE NO. 17").diagnostics[0].message == "PAUSE NO. 17"


@pytest.mark.parametrize(
    ("statement", "complaint"),
    [
        ("X = X*1E38", "overflow"),
        ("X = SQRT.(-X)", "square root of a negative number, -100"),
        ("X = ELOG.(X-X)", "logarithm"),
        ("X = EXP.(X)", "exponential"),
        ("X = ARCSIN.(X)", "arc sine"),
        ("V(X*X) = 0.", "outside the program's storage"),
        ("TRANSFER TO S", "never set"),
    ],
)
def test_a_fault_names_its_card_and_keeps_the_printout(statement, complaint):
    result = run(f"DIMENSION V(3)\nSTATEMENT LABEL S\nX = 100.\nPRINT COMMENT $ OK$\n{statement}")
    (error,) = (each for each in result.diagnostics if each.severity == "error")
    assert (result.status, result.output) == (fanfold.Status.FAULT, "OK\n")
    assert complaint in error.message
    assert error.position.card.number == 5


def test_ieee_arithmetic_is_binary64_with_the_same_integers():
    program = """
        INTEGER I
        I = 1E9/3.
        PRINT FORMAT $F20.17,F7.2,E10.2,I10,C3$, .1, 10..P.2., 1.01E99, I, $ A$
    """
    expected = ".10000000000000001 100.00 .10E 100 333333333 A"
    assert words(program, arithmetic="ieee") == expected


def test_strict_warns_of_what_the_machine_let_pass():
    result = fanfold.run(deck("DIMENSION V(3)\nI = 4\nV(I) = 1.\nV(1) = V(2)"), strict=True)
    assert [(each.position.card.number, each.message[:11]) for each in result.diagnostics] == [
        (3, "a subscript"),
        (4, "V is used b"),
    ]


def test_a_function_value_given_as_an_argument_outlasts_later_calls():
    functions = """
        INTERNAL FUNCTION TWICE.(N) = N + N
        INTERNAL FUNCTION PLUS.(M) = M + TWICE.(100)
    """
    assert integers("PLUS.(TWICE.(3))", functions.strip()) == "206"


def test_ranges_may_overlap_each_other_and_conditionals():
    statements = f"""{INTEGERS}
        THROUGH A, FOR I = 1, 1, I .G. 2
        THROUGH B, FOR VALUES OF J = 5, 6
        A: PRINT FORMAT $1H ,2I2$, I, J
        B: CONTINUE
        THROUGH C, FOR I = 1, 1, I .GE. 4
        WHENEVER I .NE. 3
        C: PRINT FORMAT $1H ,I2$, I
        TRANSFER TO D
        D: OR WHENEVER I .E. 3
        PRINT COMMENT $ THREE$
        END OF CONDITIONAL"""
    assert words(statements) == "1 5 2 5 3 6 1 2 THREE"


def test_a_changed_constant_draws_a_note_where_it_is_used():
    bump = "INTERNAL FUNCTION BUMP.(N)\nN = N + 1\nFUNCTION RETURN\nEND OF FUNCTION"
    result = run(f"{INTEGERS}{bump}\nBUMP.(7)\nPRINT FORMAT $1H ,2I2$, 7, 6")
    assert result.output.split() == ["8", "6"]
    assert [each.position.card.number for each in result.diagnostics] == [7]


def test_loops_and_conditionals_nest_to_any_depth():
    opening = "THROUGH L, FOR I = 1, 1, I .G. 1\n" * 350 + "WHENEVER I .E. 1\n" * 350
    closing = "OTHERWISE\nK = 0\nEND OF CONDITIONAL\n" * 350 + "L: K = K + 1"
    assert integers("K", f"{opening}K = 6\n{closing}") == "7"
