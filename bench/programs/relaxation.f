C     REAL*4: JACOBI SWEEPS OF A SQUARE PLATE
      SUBROUTINE RELAX(U, V, N, NSWEEP)
      DIMENSION U(N,N), V(N,N)
      LAST = N - 1
      DO 20 K = 1, NSWEEP
      DO 10 J = 2, LAST
      DO 10 I = 2, LAST
   10 V(I,J) = 0.25*(U(I-1,J) + U(I+1,J) + U(I,J-1) + U(I,J+1))
      DO 20 J = 2, LAST
      DO 20 I = 2, LAST
   20 U(I,J) = V(I,J)
      RETURN
      END
