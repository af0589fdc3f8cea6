local byte = string.byte
local function letter(s, at) return byte(s, at) - 96 end
local function clamp(x, least, most)
  if x < least then return least end
  if x > most then return most end
  return x
end
local function tally(text)
  local counts = {}
  for i = 0, 26 do counts[i] = 0 end
  for _ = 1, 40000 do
    for i = 1, #text do
      local place = clamp(letter(text, i), 0, 26)
      counts[place] = counts[place] + 1
    end
  end
  print(counts[0], counts[5], counts[15])
end
tally("the quick brown fox jumps over the lazy dog")
