@program #7:greet this none this
{name} = args;
return "Café “" + name + "” €5";
.

