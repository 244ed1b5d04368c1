local function class(parent, fields)
  fields.__index = fields
  return setmetatable(fields, parent)
end

local Fighter = class(nil, {hp = 0, max_hp = 50, deaths = 0, strength = 5, armor = 1})

function Fighter:damage(round)
  return self.strength + round % 3
end

function Fighter:hurt(amount)
  amount = math.max(amount - self.armor, 1)
  self.hp = self.hp - amount
  if self.hp <= 0 then
    self.deaths = self.deaths + 1
    self.hp = self.max_hp
  end
  return amount
end

local Guard = class(Fighter, {armor = 2})
local Berserker = class(Guard, {})
local Champion = class(Berserker, {strength = 9})
local Troll = class(Fighter, {max_hp = 80})

function Berserker:damage(round)
  return Guard.damage(self, round) * (self.hp < 20 and 2 or 1)
end

function Troll:hurt(amount)
  return Fighter.hurt(self, math.floor(amount / 2))
end

return function(n)
  local fighters = {}
  for i, kind in ipairs({Guard, Berserker, Champion, Troll}) do
    fighters[i] = setmetatable({hp = kind.max_hp, deaths = 0}, kind)
  end
  local total = 0
  for round = 1, n do
    local attacker, victim = fighters[round % 4 + 1], fighters[math.floor(round * 7 / 3) % 4 + 1]
    if attacker ~= victim then
      total = total + victim:hurt(attacker:damage(round))
    end
  end
  for _, who in ipairs(fighters) do
    total = total + who.deaths
  end
  return total
end
