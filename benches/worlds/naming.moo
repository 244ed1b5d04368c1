"Finding what a player means, by asking each object for its names.

@prop #2."aliases" {} rc
@prop #2."weight" 1 rc
@prop #1."things" {#3, #4, #5, #6, #7, #8} rc
@chparent #3 to #2
@chparent #4 to #2
@chparent #5 to #2
@chparent #6 to #2
@chparent #7 to #2
@chparent #8 to #2
;;#3.name = "brass lantern"
;;#3.("aliases") = {"lantern", "lamp"}
;;#4.name = "Elvish sword"
;;#4.("aliases") = {"sword", "blade"}
;;#4.("weight") = 7
;;#5.name = "brass key"
;;#5.("aliases") = {"key"}
;;#6.name = "leather-bound book of spells"
;;#6.("aliases") = {"book", "spells", "tome"}
;;#6.("weight") = 3
;;#7.name = "bottle"
;;#8.name = "coil of rope"
;;#8.("aliases") = {"rope", "coil"}
;;#8.("weight") = 4

@verb #1:"main" this none this
@program #1:main
{n} = args;
phrases = {"lamp", "SWORD", "brass", "bo", "rope", "troll", "leather", "Brass Key", "sp"};
total = 0;
for i in [1..n]
  found = this:match(phrases[i % length(phrases) + 1], this.things);
  if (valid(found))
    total = total + found.weight;
  else
    total = total + (found == #-2 ? 100 | 1000);
  endif
endfor
return total;
.

@verb #1:"match" this none this
@program #1:match
{phrase, candidates} = args;
partial = {};
for thing in (candidates)
  names = thing:names();
  if (phrase in names)
    return thing;
  endif
  for name in (names)
    if (index(name, phrase) == 1)
      partial = setadd(partial, thing);
    endif
  endfor
endfor
return length(partial) == 1 ? partial[1] | (partial ? #-2 | #-3);
.

@verb #2:"names" this none this
@program #2:names
return {this.name, @this.aliases};
.
