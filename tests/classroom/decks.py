"""Decks that several of the classroom's tests use."""

MARKUP = "</script><img src=x onerror=a=1><b>&amp;"
MARKED_UP = f"""\
C     {MARKUP}
      WRITE (6,10)
   10 FORMAT (' {MARKUP}')
      STOP
      END
"""

TENTHS = """\
      DIMENSION KEPT(3)
      WRITE (6,10)
   10 FORMAT ('1SUM'/'+___')
      SUM = 0.0
      DO 20 N = 1, 10000
   20 SUM = SUM + 0.1
      KEPT(2) = -1
      WRITE (6,30) SUM
   30 FORMAT (1H1,F9.4)
      STOP
      END
"""

DOUBLING = """\
program doubling(input, output);
var n: integer;
begin
  write('number? ');
  while not eof do begin
    readln(n);
    writeln('twice is ', 2 * n:1);
    write('number? ')
  end
end.
"""

SILENT_RUNAWAY = """\
           PRINT COMMENT $ BEFORE$
AGAIN      X = X + 1.
           TRANSFER TO AGAIN
           END OF PROGRAM
"""

NOISY_RUNAWAY = """\
AGAIN      PRINT COMMENT $ ALL WORK AND NO PLAY MAKES JACK A DULL BOY$
           TRANSFER TO AGAIN
           END OF PROGRAM
"""

COUNTING_ON_TAPE = """\
      READ (9,10) N
   10 FORMAT (I5)
      N = N + 1
      REWIND 9
      WRITE (9,10) N
      WRITE (6,10) N
      STOP
      END
"""

COUNTING_IN_FILE = """\
program counting(output);
var f: text; n: integer;
begin
  reset(f, 'n.dat'); read(f, n);
  rewrite(f, 'n.dat'); writeln(f, n + 1);
  writeln(n)
end.
"""

LINKED_LIST = """\
program list(output);
type link = ^node; node = record value: integer; next: link end;
var head: link; hues: set of (red, green, blue);
procedure push(n: integer);
var p: link;
begin
  new(p);
  p^.value := n;
  p^.next := head;
  head := p
end;
begin
  head := nil; hues := [red, blue];
  push(1);
  push(2);
  writeln(head^.next^.value)
end.
"""

CALLER = """\
      COMMON /SUMS/ K
      READ (5,10) K
   10 FORMAT (I5)
      CALL TWICE
      WRITE (6,10) K
      STOP
      END
"""

CALLEE = """\
      SUBROUTINE TWICE
      COMMON /SUMS/ K
      K = 2*K
      RETURN
      END
"""
