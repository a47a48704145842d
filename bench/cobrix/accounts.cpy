       01  ACCOUNT.
           05  ACCOUNT-NUMBER  PIC S9(9) COMP.
           05  HOLDER          PIC X(30).
           05  CITY            PIC X(20).
           05  PRODUCT         PIC X(10).
           05  BALANCE         PIC S9(11)V99 COMP-3.
           05  FEE             PIC S9(5)V99 COMP-3.
           05  OPENED          PIC 9(8).
           05  BRANCH          PIC S9(4) COMP.
