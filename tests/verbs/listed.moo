#7:"greet hail"   this none this rxd
 1:  {name} = args;
 2:  return "Café “" + name + "” €5";
