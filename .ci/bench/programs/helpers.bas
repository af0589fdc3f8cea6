' Small functions of strings and numbers, called beside a local array
Tally "the quick brown fox jumps over the lazy dog"

SUB Tally(text$)
  LOCAL counts(26), pass, i, place
  FOR pass = 1 TO 40000
    FOR i = 1 TO LEN(text$)
      place = Clamp(Letter(text$, i), 0, 26)
      counts(place) = counts(place) + 1
    NEXT i
  NEXT pass
  PRINT counts(0); counts(5); counts(15)
END SUB

FUNCTION Letter(s$, at)
  Letter = ASC(MID$(s$, at, 1)) - 96
END FUNCTION

FUNCTION Clamp(x, least, most)
  Clamp = x
  IF x < least THEN Clamp = least
  IF x > most THEN Clamp = most
END FUNCTION
