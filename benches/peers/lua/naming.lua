local Thing = {aliases = {}, weight = 1}
Thing.__index = Thing

function Thing:names()
  return {self.name, unpack(self.aliases)}
end

local things = {
  {name = "brass lantern", aliases = {"lantern", "lamp"}},
  {name = "Elvish sword", aliases = {"sword", "blade"}, weight = 7},
  {name = "brass key", aliases = {"key"}},
  {name = "leather-bound book of spells", aliases = {"book", "spells", "tome"}, weight = 3},
  {name = "bottle"},
  {name = "coil of rope", aliases = {"rope", "coil"}, weight = 4},
}
for _, thing in ipairs(things) do
  setmetatable(thing, Thing)
end

-- The thing, or nil and whether the phrase was ambiguous.
local function match(phrase, candidates)
  phrase = phrase:lower()
  local partial = {}
  for _, thing in ipairs(candidates) do
    for _, name in ipairs(thing:names()) do
      name = name:lower()
      if name == phrase then
        return thing
      elseif name:sub(1, #phrase) == phrase and partial[#partial] ~= thing then
        partial[#partial + 1] = thing
      end
    end
  end
  if #partial == 1 then
    return partial[1]
  end
  return nil, #partial > 1
end

return function(n)
  local phrases = {"lamp", "SWORD", "brass", "bo", "rope", "troll", "leather", "Brass Key", "sp"}
  local total = 0
  for i = 1, n do
    local found, ambiguous = match(phrases[i % #phrases + 1], things)
    total = total + (found and found.weight or ambiguous and 100 or 1000)
  end
  return total
end
