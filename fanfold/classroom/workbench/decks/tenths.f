C     TEN THOUSAND TENTHS SHOULD MAKE A THOUSAND
      WRITE (6,10)
   10 FORMAT (1H1,' TENTHS',11X,'SUM',7X,'IN HEX'/
     1        1H+,' ______',11X,'___',7X,'______'/)
      SUM = 0.0
      DO 30 N = 1, 10000
      SUM = SUM + 0.1
      IF (MOD(N,500) .EQ. 0) WRITE (6,20) N, SUM, SUM
   20 FORMAT (1H ,I7,F14.4,5X,Z8)
   30 CONTINUE
      STOP
      END
