      CHARACTER*6 S, T
      COMPLEX Z
      LOGICAL L
      DIMENSION K(6)
      NAMELIST /G/ X, I
      DATA K/6*9/
      OPEN(121,FILE='table.dat',STATUS='NEW')
      WRITE(121,'(A)') '1, ,2*3','  4 / 5',"'a''b c' word (1.5,",
     +  ' 2) .true. 1e2',' 1 2 3,4.5','x',' &G X=2.5, I=3 /'
      CLOSE(121)
      OPEN(UNIT=8,FILE='table.dat',STATUS='OLD',IOSTAT=IOS)
      READ(8,*) K
      READ(8,*) S,T,Z,L,X
      PRINT *,IOS,K,S,T,Z,L,X
      READ(8,'(I4,I8,F8.2)') I,J,X
      PRINT *,I,J,X
      READ(8,*,ERR=1) I
      PRINT *,'NOT REACHED'
    1 READ(8,NML=G)
      READ(8,*,IOSTAT=IOS,END=2) I
      PRINT *,'NOT REACHED'
    2 PRINT *,IOS,X,I
      CLOSE(8)
      OPEN(8,FILE='table.dat',ACCESS='APPEND')
      WRITE(8,*) 77
      BACKSPACE(UNIT=8)
      READ(8,*) I
      CLOSE(8,STATUS='DELETE')
      OPEN(8,FILE='table.dat',STATUS='OLD',ERR=3)
      PRINT *,'NOT REACHED'
    3 OPEN(9,STATUS='SCRATCH',FORM='UNFORMATTED')
      WRITE(9) S,I
      REWIND 9
      READ(9) T,J
      OPEN(10,FILE='direct.dat',ACCESS='DIRECT',RECL=8)
      WRITE(10,REC=3) J,2.5
      WRITE(10,REC=1) 1,1.
      CLOSE(10)
      OPEN(10,FILE='direct.dat',ACCESS='DIRECT',RECL=8)
      READ(10,REC=3) I,X
      PRINT *,T,I,X
      END
