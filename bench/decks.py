"""Decks that are too long to keep, made from a seed."""

import random

_CARDS_IN_A_ROUTINE = 200


def straight(statements: int) -> str:
    """One routine of arithmetic, subscripts, tests and loops, every statement executed."""
    pick = random.Random(statements)
    cards = ["      DIMENSION A(50)", "      DATA A/50*1.5/, X, Y, Z/3*1.25/"]
    for label in range(1, statements // 5 + 1):
        u, v, w = pick.sample("XYZ", 3)
        cards += [
            f"      DO {label} I = 2, {pick.randrange(3, 9)}",
            f"      {u} = (A(I-1) + A(I+1) + {v})/{pick.uniform(3, 4):.3f} + 0.25",
            f"      IF ({u} .GT. {w}) {w} = {u}*{pick.uniform(0.5, 1):.3f}",
            f"      A(I) = 0.5*({u} + {w})",
            f"{label:5} K = K + I",
        ]
    cards += ["      WRITE (6,99999) K, X", "99999 FORMAT (1X, I9, F12.6)", "      END"]
    return "\n".join(cards) + "\n"


def branchy(length: int) -> str:
    """Integer routines full of jumps, all equally busy. It reads how often to call them."""
    pick, count = random.Random(length), length // _CARDS_IN_A_ROUTINE
    common = "      COMMON J, K, L, M(64)"
    cards = [common, "      READ (5,1) N", "      J = 1", "      DO 3 I = 1, N"]
    cards += [f"      CALL S{number}" for number in range(count)]
    cards += ["    3 CONTINUE", "      WRITE (6,2) J, K, L", "    1 FORMAT (I8)"]
    cards += ["    2 FORMAT (1X, 3I9)", "      END"]
    for number in range(count):
        cards += [f"      SUBROUTINE S{number}", common]
        for label in range(1, _CARDS_IN_A_ROUTINE // 5 + 1):
            u, v, w = pick.sample("JKL", 3)
            cards += [
                f"      {u} = MOD({u}*{pick.randrange(3, 99)} + {v} + {label}, 8191)",
                f"      IF ({u} .LT. {pick.randrange(8191)}) GO TO {label}",
                f"      I = MOD({w}, 64) + 1",
                f"      M(I) = {u}",
                f"{label:5} IF ({v} .GT. {w}) {w} = M({pick.randrange(1, 65)})",
            ]
        cards.append("      END")
    return "\n".join(cards) + "\n"
