      DOUBLE PRECISION D
      DEFINE FILE 3(3,8,L,NEXT)
      DO 20 IFILE = 1, 2
   10 READ(1,1,END=20) W, I
      PRINT 2, W, I, IFILE
      GO TO 10
   20 CONTINUE
      READ(2) I, X, D
      PRINT 3, I, X, D
      READ(2,END=30) I
      STOP 1
   30 READ(2,1) W, I
      READ(2) J
      PRINT 2, W, I, J
      READ(2,END=40) I
      STOP 2
   40 READ(3'1) I, X
      PRINT 3, I, X
      READ(3'2) J
      READ(3'3,1) W, I
      PRINT 2, W, I, J
    1 FORMAT(A3,I3)
    2 FORMAT(1X,A3,2I3)
    3 FORMAT(I3,2F7.3)
      END
