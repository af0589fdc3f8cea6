local c, floor, sqrt = 0, math.floor, math.sqrt
for n = 9, 300000, 2 do
  for d = 3, floor(sqrt(n)), 2 do
    if n - n // d * d == 0 then goto composite end
  end
  c = c + 1
  ::composite::
end
print(" " .. c)
