"Gives all that there is to know of the objects that steps can change.";
state = {players(), children(#4)};
for o in [#5..max_object()]
  if (valid(o))
    members = {};
    definer = o;
    while (valid(definer))
      for name in (properties(definer))
        members = {@members, {name, o.(name), is_clear_property(o, name), @property_info(o, name)}};
      endfor
      definer = parent(definer);
    endwhile
    for i in [1..length(verbs(o))]
      members = {@members, {@verb_info(o, i), @verb_args(o, i)}};
    endfor
    flags = tostr(o.programmer, o.wizard, o.r, o.w, o.f);
    state = {@state, {o, o.name, o.owner, flags, parent(o), children(o), o.location, o.contents, @members}};
  endif
endfor
return state;
