C     REAL*8: GAUSSIAN ELIMINATION WITH PIVOTING, ON RANDOM MATRICES
      IMPLICIT REAL*8 (A-H, O-Z)
      DIMENSION A(300,300)
      READ (5,1) NTIMES
      N = 300
      ISEED = 1
      SIZE = 0.D0
      DO 20 IPASS = 1, NTIMES
      DO 10 J = 1, N
      DO 10 I = 1, N
      ISEED = MOD(ISEED*1366 + 150889, 714025)
   10 A(I,J) = DFLOAT(ISEED)/714025.D0 - 0.5D0
      CALL FACTOR(A, N)
      DO 20 I = 1, N
   20 SIZE = SIZE + DLOG(DABS(A(I,I)))
      WRITE (6,2) SIZE
      STOP
    1 FORMAT (I8)
    2 FORMAT (1X, F16.5)
      END
      SUBROUTINE FACTOR(A, N)
      IMPLICIT REAL*8 (A-H, O-Z)
      DIMENSION A(N,N)
      LAST = N - 1
      DO 40 K = 1, LAST
      NEXT = K + 1
      L = K
      DO 10 I = NEXT, N
      IF (DABS(A(I,K)) .GT. DABS(A(L,K))) L = I
   10 CONTINUE
      DO 20 J = K, N
      T = A(L,J)
      A(L,J) = A(K,J)
   20 A(K,J) = T
      DO 30 I = NEXT, N
   30 A(I,K) = -A(I,K)/A(K,K)
      DO 40 J = NEXT, N
      DO 40 I = NEXT, N
   40 A(I,J) = A(I,J) + A(K,J)*A(I,K)
      RETURN
      END
