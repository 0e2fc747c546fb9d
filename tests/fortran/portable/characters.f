      IMPLICIT CHARACTER*3 (Z)
      CHARACTER*8 WORD, NAMES(0:2)*5, TWICE*12, LINE*20, ONE*1
      CHARACTER*(*) DIGITS
      CHARACTER GRID(2,2)*2, FORM*12, HALVES(2)*4
      PARAMETER (DIGITS='01234'//'56789')
      EQUIVALENCE (WORD,HALVES)
      COMMON /TEXT/ ZED, K
      DATA NAMES/'Ann','Robert',"O'Dea"/, GRID/2*'ab','c',' d'/
      WORD='Fanfold'
      ZED='abcdef'
      K=3
      PRINT *,WORD,'|',NAMES,ZED,GRID,LEN(WORD),HALVES(2)
      WORD(2:4)=NAMES(1)(K:)
      ONE=DIGITS(K+1:K+1)
      LINE=WORD(:K)//'-'//ONE//TRIM(NAMES(0))//CHAR(ICHAR('A')+K)
      PRINT '(1X,A,A3,A10,I3)',LINE,WORD,WORD,LEN_TRIM(LINE)
      PRINT *,INDEX(LINE,'-'),INDEX(LINE,'?'),LEN(WORD(K:)//ONE)
      PRINT *,WORD.LT.'a',ZED.EQ.'abc  ',ONE.GT.'2',LGE(ZED,'abd')
      PRINT *,TWICE(ZED),TWICE(TWICE('x')),'|'
      CALL SHOW(NAMES,2,'literal')
      CALL SHOW(GRID,1,WORD(2:K)//ZED)
      WRITE(LINE,'(I4,F6.2,A)') 12,3.14159,ZED
      READ(LINE,*) I,ZED
      READ(LINE(5:10),'(F6.0)') X
      WRITE(FORM,10) K
   10 FORMAT('(I',I1,',F8.3,A)')
      WRITE(*,FORM) I,X,ZED
      WRITE(NAMES,'(I2)') 1,2,3
      PRINT *,NAMES
      READ(WORD,'(I3)',IOSTAT=IOS) I
      PRINT *,IOS.GT.0,WORD(NEXT(K):6),K
      END
      CHARACTER*(*) FUNCTION TWICE(S)
      CHARACTER S*(*)
      TWICE=S(1:LEN_TRIM(S))//S
      END
      SUBROUTINE SHOW(A,N,S)
      CHARACTER*(*) A(0:N),S
      PRINT *,LEN(A(0)),A(N),A,S,LEN(S)
      END
      FUNCTION NEXT(K)
      K=K+1
      NEXT=K
      END
