"Loops that call a leaf on one target, and change what it finds in their third round.

@chparent #3 to #1

@verb #1:"number" this none this
@program #1:number
return 1;
.

@verb #2:"idle" this none this
@program #2:idle
return 0;
.

@verb #0:"leave" this none this
@program #0:leave
args[1] == 3 && chparent(#3, #2);
.

@verb #0:"rounds" this none this
@program #0:rounds
{how, ?thing = #3, ?idler = #2} = args;
seen = {};
for i in [1..4]
  for twice in [1..2]
    last = `thing:number() ! E_VERBNF => 0';
  endfor
  seen = {@seen, last};
  if (how == "function")
    i == 3 && chparent(#3, #2);
  elseif (how == "verb")
    this:leave(i);
  elseif (how == "leaf")
    idler:idle(i);
  elseif (how == "error")
    `this:("fail")(i) ! E_DIV';
  endif
endfor
return seen;
.

@verb #0:"fail" this none this
@program #0:fail
return this:leave(@args) / 0;
.

@verb #0:"wander" this none this
@program #0:wander
{thing} = args;
seen = {};
for i in [1..4]
  seen = {@seen, `thing:number() ! E_VERBNF => 0'};
  i == 3 && (thing = #2);
endfor
return seen;
.
