10 ' Trial division as old listings do it, leaving the inner loop by a jump
20 FOR N = 9 TO 300000 STEP 2
30 FOR D = 3 TO SQR(N) STEP 2
40 IF N - INT(N / D) * D = 0 THEN 70
50 NEXT D
60 C = C + 1
70 NEXT N
80 PRINT C
