C     PRINTS A LONG TABLE, UNDER I, F AND E
      READ (5,1) N
      DO 10 I = 1, N
      X = FLOAT(MOD(I, 4096))/8. + 1.
      Y = X*4.
      K = MOD(I*7, 1000)
   10 WRITE (6,2) I, X, Y, K
      STOP
    1 FORMAT (I8)
    2 FORMAT (5H LINE, I8, F12.3, E15.6, I6)
      END
