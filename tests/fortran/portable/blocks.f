      PROGRAM BLOCKS
      IMPLICIT NONE
      INTEGER N, I, J, K, STEP, TOTAL_OF
      PARAMETER (N=2**3/2)
      REAL X, HALF
      PARAMETER (HALF=1./2)
      LOGICAL ODD
      DO 10 I=5,1
   10 PRINT *,'NEVER'
      PRINT *,I
      DO STEP=-2,2,4
        K=N
        DO I=3-STEP,K,STEP   ! the limit is read once
          K=0
          PRINT *,STEP,I
        END DO
        PRINT *,'AFTER',I
      END DO
      DO 20, X=1,0,-HALF
   20 PRINT *,X
      J=0
      DO WHILE (J<9)
        J=J+1
        ODD=MOD(J,2)==1
        IF (ODD .EQV. J>4) CYCLE
        IF (J.EQ.1) THEN
          PRINT *,'ONE'
        ELSE IF (J.EQ.3) THEN
          GO TO 30
        ELSEIF (J>=8) THEN
          EXIT
        ELSE
          PRINT *,'OTHER',J
   30   END IF
      ENDDO
      DO 40 WHILE (J/=10)
        J=J+1
   40 END DO
      PRINT *,J,(I,I=N,1,-2),(I,I=2,1),TOTAL_OF(),TOTAL_OF()
      END PROGRAM BLOCKS
      ! a comment
      INTEGER FUNCTION TOTAL_OF()
      SAVE K
      DATA K/0/
      K=K+1
      TOTAL_OF=K
      END
