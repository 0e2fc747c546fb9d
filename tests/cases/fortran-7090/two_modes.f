$JOB           TWO MODES
$EXECUTE       FORTRAN
*     ID TWO MODES
*     XEQ
I     DIMENSION A(3)
D     DIMENSION E(2)
      DIMENSION W(10)
I     Z=(1.1,-2.3)
I     A(1)=Z*(.7,3.9)+Z
I     A(2)=Z*A(1)*(.37,1.9)
I     A(3)=Z-A(2)
      WRITE OUTPUT TAPE 6,1,(A(K),K=1,6),Z
    1 FORMAT(2H =,4O13)
      WRITE OUTPUT TAPE 6,1,A
D     X=2./3.
D     E(1)=SQRTF(X)
D     E(2)=X*X-.1
      WRITE OUTPUT TAPE 6,1,(E(K),K=1,4),X
I     IF(Z) 3,3,2
    2 WRITE OUTPUT TAPE 6,1,Z
B   3 P=3
B     Q=17
B     W(10)=-P*Q
B     W(9)=-(P*Q)
B     R=400000000000
      WRITE OUTPUT TAPE 6,1,W(10),W(9)
B     IF(R) 4,5,6
    4 WRITE OUTPUT TAPE 6,1,P
    5 WRITE OUTPUT TAPE 6,1,Q
    6 B=1.93
      C=B**6
      D=B**5
      F=1234.7
      G=.377
      H=F+G+B**3+G
      I=7
      J=3
      K=2
      L=I*J*I/K
      M=J*K-K*J
      N=K-K*1
      WRITE OUTPUT TAPE 6,1,C,D,H,L,M,N
      W(1)=5.
      V=W
      WRITE OUTPUT TAPE 6,1,V
      CALL ORDER
      CALL EXIT
      END
      SUBROUTINE ORDER
      DIMENSION G(3)
      COMMON A,B,C,D
      EQUIVALENCE (D,H),(B,G)
      A=1.
      B=2.
      C=3.
      D=4.
      G(2)=5.
      G(3)=6.
      CALL LOOK
      RETURN
      END
      SUBROUTINE LOOK
      DIMENSION X(6)
      COMMON X
      WRITE OUTPUT TAPE 6,1,X
    1 FORMAT(2H =,6F5.1)
      RETURN
      END
*     DATA
