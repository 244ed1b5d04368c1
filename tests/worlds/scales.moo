"Each call here has a likely callee: one verb has the name, or pass() finds it.

@prop #1."weight" 12 rc
@chparent #2 to #1
@chparent #3 to #2

@verb #0:"total" this none this
@program #0:total
{things, shares, ?between = 0} = args;
parts = {};
for thing in (things)
  parts = {@parts, thing:share(shares)};
  between && this:(between)(length(parts));
endfor
return parts;
.

@verb #1:"sh*are" this none this
@program #1:sh*are
{shares} = args;
return this.weight / shares;
.

@verb #1:"label" this none this
@program #1:label
return {verb, caller, this, 6 / args[1]};
.

@verb #2:"label" this none this
@program #2:label
return pass(@args);
.

@verb #0:"rename" this none this
@program #0:rename
args[1] == 3 && set_verb_info(#1, "share", {#0, "rxd", "other"});
.
