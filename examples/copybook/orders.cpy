000100* ONE RECORD FOR EACH ORDER, AS THE NIGHTLY EXTRACT WRITES IT.    ORDERS
000200 01  ORDER-RECORD.                                                ORDERS
000300     05  ORDER-ID            PIC 9(7).                            ORDERS
000400     05  BUYER-KIND          PIC X.                               ORDERS
000500         88  IS-PERSON       VALUE 'P'.                           ORDERS
000600         88  IS-COMPANY      VALUE 'C' 'G'.                       ORDERS
000700     05  PERSON.                                                  ORDERS
000800         10  GIVEN-NAME      PIC X(10).                           ORDERS
000900         10  FAMILY-NAME     PIC X(14).                           ORDERS
001000     05  COMPANY REDEFINES PERSON.                                ORDERS
001100         10  COMPANY-NAME    PIC X(20).                           ORDERS
001200         10  VAT-NUMBER      PIC 9(9) COMP.                       ORDERS
001300* IN EUROS. A REFUND IS NEGATIVE.                                 ORDERS
001400     05  TOTAL               PIC S9(7)V99 COMP-3.                 ORDERS
001500     05  LINE-COUNT          PIC S9(4) COMP.                      ORDERS
001600     05  ORDER-LINE          OCCURS 0 TO 20 TIMES                 ORDERS
001700                             DEPENDING ON LINE-COUNT.             ORDERS
001800         10  ARTICLE         PIC X(6).                            ORDERS
001900         10  QUANTITY        PIC S9(3) COMP-3.                    ORDERS
