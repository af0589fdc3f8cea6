10 ' Each subscript waits for the last element: a 16-bit CRC, from a table
20 DIM T(255)
30 FOR I = 0 TO 255 : C = I : FOR B = 1 TO 8
40 IF C AND 1 THEN C = (C \ 2) XOR 40961 ELSE C = C \ 2
50 NEXT B : T(I) = C : NEXT I
60 FOR I = 1 TO 9000000 : C = (C \ 256) XOR T((C XOR I) AND 255) : NEXT I
70 PRINT C
