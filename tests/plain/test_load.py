"""`fanfold.load`: routines on NumPy arrays. The expected values are the mathematics'."""

import io
import subprocess
import sys

import numpy as np
import pytest

import fanfold

FORTRAN = """\
C     NEWTON'S RULE FOR EACH CUBE ROOT
      SUBROUTINE CUBRT(A,N,NIT)
      DIMENSION A(N,2)
      COMMON /BOOK/ CALLS, SUMS(2,3)
      INTEGER CALLS
      CALLS=CALLS+1
      DO 20 I=1,N
      X=A(I,1)
   10 NIT=NIT+1
      D=(X-A(I,1)/X**2)/3.
      X=X-D
      IF (ABS(D)-1.E-5*X) 20,20,10
   20 A(I,2)=X
      SUMS(2,3)=SUMS(1,2)+TOTAL(A(1,2),N)
      RETURN
      END
      FUNCTION TOTAL(V,N)
      DIMENSION V(N)
      TOTAL=0.
      DO 10 I=1,N
   10 TOTAL=TOTAL+V(I)
      RETURN
      END
      DOUBLE PRECISION FUNCTION AREA(F,A,B,N)
      DOUBLE PRECISION F,A,B,H
      H=(B-A)/N
      AREA=0.
      DO 10 I=1,N
   10 AREA=AREA+H*F(A+(I-.5D0)*H)
      RETURN
      END
      SUBROUTINE TWICE(STEP,V,N,IFLAG)
      DIMENSION V(N)
      CALL STEP(N,V,IFLAG)
      CALL STEP(N,V,IFLAG)
      RETURN
      END
      FUNCTION NEXT(K)
      DATA N/40/
      N=N+K
      NEXT=N
      RETURN
      END
"""
MAD = """\
           EXTERNAL FUNCTION (C, N, X)
           INTEGER N, K
           ENTRY TO POLY.
           S = 0.
           THROUGH L, FOR K = N, -1, K .L. 0
L          S = S*X + C(K)
           FUNCTION RETURN S
           END OF FUNCTION
"""
PASCAL = """\
type wall = record layers: integer; temp: array[1..3] of real end;
procedure cool(var w: wall; var lost: real);
var i: integer;
  procedure shed(var t: real);
  begin lost := lost + t/8; t := t - t/8 end;
begin
  for i := 1 to w.layers do shed(w.temp[i])
end;
begin end.
"""


def loaded(text, name, arithmetic, **options):
    return fanfold.load(fanfold.Deck.from_text(text, name), arithmetic=arithmetic, **options)


@pytest.fixture(scope="module", params=["ieee", "period"])
def lib(request):
    return loaded(FORTRAN, "lib.f", request.param)


def test_arrays_change_in_place_and_scalars_come_back(lib):
    a = np.array([[8.0, 0.0], [27.0, 0.0], [0.1, 0.0]])
    lib.book.calls, lib.book.sums[0, 1] = 5, 100
    assert lib.cubrt(a, 3, nit=0) > 3
    assert a[:, 1] == pytest.approx([2, 3, 0.1 ** (1 / 3)], rel=1e-5)
    assert a[2, 0] == 0.1, "what the routine left alone keeps its digits"
    assert lib.book.calls == 6
    assert lib.book.sums[1, 2] == pytest.approx(100 + a[:, 1].sum())
    assert lib.cubrt.__doc__ == "NEWTON'S RULE FOR EACH CUBE ROOT"


def test_a_python_function_can_be_an_argument(lib):
    assert lib.area(lambda x: x * x, 0, 3, 300) == pytest.approx(9, rel=1e-5)
    with pytest.raises(ZeroDivisionError):
        lib.area(lambda x: x / 0, 0, 3, 300)
    with pytest.raises(TypeError, match="what f returns must be REAL"):
        lib.area(lambda x: "one", 0, 3, 300)


def test_a_python_subroutine_changes_its_arrays_and_returns_its_scalars(lib):
    def step(n, v, iflag):
        v[:n] *= 2
        return iflag + 1

    v = np.array([1.0, 2.5])
    assert (lib.twice(step, v, 2, 0), list(v)) == (2, [4, 10])


def test_a_variable_outlives_the_call(lib):
    assert [lib.next(1), lib.next(2)] == [41, 43]


@pytest.mark.parametrize(
    ("arguments", "error", "complaint"),
    [
        (([[8.0, 0.0]], 1, 0), TypeError, "a must be a NumPy array, not list"),
        ((np.ones((1, 2), int), 1, 0), TypeError, "cannot take the float"),
        ((np.broadcast_to(1.0, (1, 2)), 1, 0), ValueError, "read-only"),
        ((np.ones(5), 3, 0), ValueError, r"declared \(3, 2\), and has only 5"),
        ((np.ones((2, 3)), 3, 0), ValueError, r"has the shape \(2, 3\)"),
        ((np.ones(2), 1.5, 0), TypeError, "n must be INTEGER"),
        ((np.ones(2), 1, 2**31), ValueError, "does not fit in 32 bits"),
        ((np.ones(2), 1), TypeError, r"cubrt\(a, n, nit\): missing"),
    ],
)
def test_a_wrong_argument_is_named(lib, arguments, error, complaint):
    with pytest.raises(error, match=complaint):
        lib.cubrt(*arguments)


def test_the_period_arithmetic_is_the_machines():
    # 0.1 is hexadecimal 0.199999 on the 360, and each sum is chopped to six digits.
    tenth = 0x199999 / 16**6
    assert loaded(FORTRAN, "lib.f", "period").total([0.1, 0.1], 2) == 2 * tenth


@pytest.mark.parametrize("arithmetic", ["ieee", "period"])
def test_mad(arithmetic):
    assert loaded(MAD, "poly.mad", arithmetic).poly([1, 2, 3], 2, 10) == 321


@pytest.mark.parametrize("arithmetic", ["ieee", "period"])
def test_pascal_with_a_record(arithmetic):
    lib = loaded(PASCAL, "cool.pas", arithmetic)
    wall = np.array((2, [800, 400, 200]), lib.wall)
    assert (lib.cool(wall, 1), list(wall["temp"])) == (151, [700, 350, 200])


def test_a_routine_may_print_and_a_fault_names_its_card():
    text = (
        "      SUBROUTINE SHOW(K)\n      PRINT 1,K\n    1 FORMAT(I4)\n      CALL GONE\n      END\n"
    )
    paper = io.StringIO()
    with pytest.raises(RuntimeError, match=r"card 4.*GONE is called"):
        loaded(text, "show.f", "ieee", output=paper).show(12)
    assert paper.getvalue() == " 12\n"


def test_a_deck_that_does_not_compile_is_refused_with_its_card():
    with pytest.raises(fanfold.UsageError, match="card 2"):
        loaded("      SUBROUTINE S\n      X=(1\n      END\n", "s.f", "ieee")


def test_a_file_of_routines_runs_without_fanfold(tmp_path):
    deck = fanfold.Deck.from_text(FORTRAN, "lib.f")
    (tmp_path / "ported.py").write_text(fanfold.transpile(deck, arithmetic="ieee").text)
    script = "import sys; sys.modules['fanfold'] = None; import ported; print(ported.next(2))"
    for _ in ("compiled", "cached"):
        assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path) == b"42\n"


@pytest.mark.parametrize("arithmetic", ["period", "ieee"])
def test_complex_numbers_cross_to_a_routine_that_prints(arithmetic):
    text = """\
      SUBROUTINE TURN(A,N,Z,F)
      COMPLEX A(N),Z,F,T(2)
      DATA T/(1.,2.),(3.,-4.)/
      WRITE (6,1) A,T
    1 FORMAT (1X,8F4.0)
      DO 2 I=1,N
    2 A(I)=F(A(I))*Z+T(2)**N
      Z=CSQRT(T(2))
      RETURN
      END
"""
    printed, a = io.StringIO(), np.array([1 + 2j, 3 + 4j])
    lib = fanfold.load(fanfold.Deck.from_text(text, "t.f"), arithmetic=arithmetic, output=printed)
    assert lib.turn(a, 2, 1j, lambda x: 2 * x) == pytest.approx(2 - 1j)
    assert [*a] == [-11 - 22j, -15 - 18j]
    assert [*map(float, printed.getvalue().split())] == [1, 2, 3, 4, 1, 2, 3, -4]
