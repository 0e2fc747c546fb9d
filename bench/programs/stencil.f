C     REAL*4 ARRAY LOOPS: DIFFUSION IN A BLOCK, FROM VALUES OF MIXED SIGNS
      DIMENSION U(50,20,20), V(50,20,20), U1(20000), V1(20000)
      EQUIVALENCE (U, U1), (V, V1)
      READ (5,1) N
      DO 30 IPASS = 1, N
      DO 10 I = 1, 20000
      U1(I) = MOD(I*I, 2003) - 1001
   10 V1(I) = U1(I)
      DO 20 I = 1, 50
      CALL SWEEP(U, V)
   20 CALL SWEEP(V, U)
   30 CONTINUE
      WRITE (6,2) U(3,3,3)
      STOP
    1 FORMAT (I8)
    2 FORMAT (1X, F10.1)
      END
      SUBROUTINE SWEEP(U, V)
      DIMENSION U(50,20,20), V(50,20,20)
      DO 10 K = 2, 19
      DO 10 J = 2, 19
      DO 10 I = 2, 49
   10 V(I,J,K) = U(I,J,K) + (U(I-1,J,K) + U(I+1,J,K) + U(I,J-1,K)
     1 + U(I,J+1,K) + U(I,J,K-1) + U(I,J,K+1) - 6.*U(I,J,K))*.109375
      RETURN
      END
