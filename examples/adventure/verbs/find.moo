"The thing in a place that has a word starting with the given text, or #-1.";
{text, place} = args;
for thing in (setremove(place.contents, player))
  if (text && index(" " + thing.name, " " + text))
    return thing;
  endif
endfor
return #-1;
