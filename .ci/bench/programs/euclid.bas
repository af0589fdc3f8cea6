' Each MOD waits for the last, in a FUNCTION that assigns its parameters
FOR i = 1 TO 1300 : FOR j = 1 TO 1300
  a = i : b = j
  IF Gcd(a, b) = 1 THEN coprime = coprime + 1
NEXT j : NEXT i
PRINT coprime MOD 1000

FUNCTION Gcd(x, y)
  LOCAL r
  DO WHILE y <> 0 : r = x MOD y : x = y : y = r : LOOP
  Gcd = x
END FUNCTION
