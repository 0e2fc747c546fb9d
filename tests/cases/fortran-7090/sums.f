$JOB           SUMS
$EXECUTE       IBJOB
$IBJOB         GO,FIOCS
$IBFTC MAIN    NODECK
      DIMENSION W(2),X(8)
      DOUBLE PRECISION P,Q,R,S(4)
      EQUIVALENCE (S,X)
      DATA A,B,C,D/1234.7,.377,1.93,71.3/,U/O400000000001/
      DATA P,Q,R/1234.7D0,.377D0,1.93D0/
      DO 9 N=1,3
      A=A*1.37
      B=B*.93
      P=P*1.37D0
      X(1)=B+D-A+C**9+B
      X(2)=B+A+C**2-D
      X(3)=B-A+SQRT(C)+D
      X(4)=-B+A-C*D
      WRITE(6,1) (X(I),I=1,4)
      S(1)=P*Q*R/Q
      S(2)=Q+R-P+P*Q
      S(3)=A*B*C/D+B**2
      S(4)=P+A*B+A**9
    9 WRITE(6,1) X
    1 FORMAT(2H =,4O13)
      J=2
      K=3
      L=6
      M=L-J*K
      N=-L+J*K
      W(1)=5.
      V=W
      W=6.
      WRITE(6,1) M,N,V,W(1)
      IF(OR(U,U)) 2,3,4
    2 WRITE(6,1) J
    3 WRITE(6,1) K
    4 STOP
      END
$DATA
