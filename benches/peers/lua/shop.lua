local floor, max = math.floor, math.max
local function class(parent, fields)
  fields.__index = fields
  return setmetatable(fields, parent)
end
local Item = class(nil, {cost = 10, weight = 2, wear = 0, durability = 40})
local Weapon = class(Item, {cost = 120, weight = 9, edge = 4})
local Enchanted = class(Weapon, {durability = 90, charges = 7})
local Cursed = class(Enchanted, {curse = 1})
local Food = class(Item, {durability = 6})

function Item:price(discount)
  local worth = floor(self.cost * (self.durability - self.wear) / self.durability)
  return floor(worth * (100 - (discount or 0)) / 100) + self.weight
end

function Item:use(amount)
  self.wear = self.wear + amount
  if self.wear >= self.durability then self.wear = 0 end
end

function Weapon:price(discount) return Item.price(self, discount) + self.edge * 5 end
function Weapon:use(amount)
  Item.use(self, amount)
  self.edge = self.edge > 1 and self.edge - 1 or 8
end

function Enchanted:price(discount)
  local base = Weapon.price(self, discount)
  return self.charges ~= 0 and base * 2 + self.charges or base
end

function Enchanted:use(amount)
  if self.charges ~= 0 then
    self.charges = self.charges - 1
  else
    self.charges = 7
    Weapon.use(self, amount)
  end
end

function Cursed:price(discount) return max(1, Enchanted.price(self, discount) - self.curse * 11) end
function Cursed:use(amount)
  self.curse = (self.curse + amount) % 13
  Enchanted.use(self, amount * 2)
end

function Food:price(discount) return self.wear > 3 and 1 or Item.price(self, discount) end

return function(n)
  local kinds, stock = {Item, Weapon, Enchanted, Cursed, Food}, {}
  for i = 1, 23 do
    local item = setmetatable({}, kinds[i % 5 + 1])
    if i % 3 == 0 then item.cost = item.cost + i end
    stock[i] = item
  end
  local takings = 0
  for day = 1, n do
    for _, item in ipairs(stock) do
      item:use(day % 3 + 1)
      takings = takings + (day % 4 ~= 0 and item:price() or item:price(day % 30))
    end
  end
  return takings
end
