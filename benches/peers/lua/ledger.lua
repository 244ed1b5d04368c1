local function pay(accounts, from, to, amount)
  local payer = accounts[from]
  if payer.balance < amount then
    return false
  end
  payer.balance = payer.balance - amount
  payer.payments = payer.payments + 1
  accounts[to].balance = accounts[to].balance + amount
  return true
end

return function(n)
  local accounts, names = {}, {}
  for i = 1, 200 do
    names[i] = "customer-" .. i
    accounts[names[i]] = {balance = 100, payments = 0}
  end
  local refused = 0
  for i = 1, n do
    if not pay(accounts, names[i * 7 % 200 + 1], names[i * i % 200 + 1], i % 60) then
      refused = refused + 1
    end
  end
  return refused + accounts[names[5]].payments
end
