      INTEGER SUMS(5)
      REAL VALUES(5)
      INTEGER WORDS(5)
      EQUIVALENCE (VALUES,WORDS)
      DATA SUMS/5*0/
      DO I=-200,200
        X=I*.0371
        VALUES(1)=SIN(X)
        VALUES(2)=COS(X)
        VALUES(3)=ATAN(X)
        VALUES(4)=ATAN2(X-1,X+2)
        VALUES(5)=LOG(ABS(X)/5+.3)
        DO J=1,5
          SUMS(J)=IEOR(ISHFTC(SUMS(J),3,32),WORDS(J))
        END DO
      END DO
      PRINT '(5Z9)',SUMS
      END
