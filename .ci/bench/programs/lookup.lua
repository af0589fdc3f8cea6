local t, c = {}, 0
for i = 0, 255 do
  c = i
  for _ = 1, 8 do
    if c & 1 ~= 0 then c = (c >> 1) ~ 40961 else c = c >> 1 end
  end
  t[i] = c
end
for i = 1, 9000000 do c = (c >> 8) ~ t[(c ~ i) & 255] end
print(" " .. c)
