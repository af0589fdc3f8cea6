local function gcd(x, y)
  while y ~= 0 do x, y = y, x % y end
  return x
end
local coprime = 0
for i = 1, 1300 do for j = 1, 1300 do
  local a, b = i, j
  if gcd(a, b) == 1 then coprime = coprime + 1 end
end end
print(" " .. coprime % 1000)
