{name} = args;
  return "Café “" + name + "” €5";
