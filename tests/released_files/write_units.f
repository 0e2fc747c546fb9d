C     UNIT 1 IS TEXT, 2 IS UNFORMATTED, AND 3 IS DIRECT-ACCESS.
      DOUBLE PRECISION D
      DEFINE FILE 3(3,8,L,NEXT)
      D = -0.125D0
      WRITE(1,1) 1, 2
      END FILE 1
      WRITE(1,1) 3
      END FILE 1
      WRITE(2) 7, 1.5, D
      END FILE 2
      WRITE(2,1) 4
      WRITE(2) -9
      WRITE(3'1) 11, 2.5
      WRITE(3'3,1) 33
    1 FORMAT('ROW',I3)
      END
