"Inherited properties and pass() through four levels: #2 item, #3 weapon, #4 enchanted, #5 cursed, #6 food.

@prop #2."cost" 10 rc
@prop #2."weight" 2 rc
@prop #2."wear" 0 rc
@prop #2."durability" 40 rc
@chparent #3 to #2
@chparent #4 to #3
@chparent #5 to #4
@chparent #6 to #2
@prop #3."edge" 4 rc
@prop #4."charges" 7 rc
@prop #5."curse" 1 rc
;;#3.("cost") = 120
;;#3.("weight") = 9
;;#4.("durability") = 90
;;#6.("durability") = 6

@verb #1:"main" this none this
@program #1:main
{n} = args;
kinds = {#2, #3, #4, #5, #6};
stock = {};
for i in [1..23]
  item = create(kinds[i % 5 + 1]);
  if (i % 3 == 0)
    item.cost = item.cost + i;
  endif
  stock = {@stock, item};
endfor
takings = 0;
for day in [1..n]
  for item in (stock)
    item:use(day % 3 + 1);
    takings = takings + (day % 4 ? item:price() | item:price(day % 30));
  endfor
endfor
return takings;
.

@verb #2:"price" this none this
@program #2:price
{?discount = 0} = args;
worth = this.cost * (this.durability - this.wear) / this.durability;
return worth * (100 - discount) / 100 + this.weight;
.

@verb #2:"use" this none this
@program #2:use
{amount} = args;
this.wear = this.wear + amount;
if (this.wear >= this.durability)
  this.wear = 0;
endif
.

@verb #3:"price" this none this
@program #3:price
return pass(@args) + this.edge * 5;
.

@verb #3:"use" this none this
@program #3:use
pass(@args);
this.edge = this.edge > 1 ? this.edge - 1 | 8;
.

@verb #4:"price" this none this
@program #4:price
base = pass(@args);
return this.charges ? base * 2 + this.charges | base;
.

@verb #4:"use" this none this
@program #4:use
if (this.charges)
  this.charges = this.charges - 1;
else
  this.charges = 7;
  pass(@args);
endif
.

@verb #5:"price" this none this
@program #5:price
return max(1, pass(@args) - this.curse * 11);
.

@verb #5:"use" this none this
@program #5:use
this.curse = (this.curse + args[1]) % 13;
return pass(args[1] * 2);
.

@verb #6:"price" this none this
@program #6:price
return this.wear > 3 ? 1 | pass(@args);
.
