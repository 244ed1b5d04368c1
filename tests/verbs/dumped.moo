@args #7:"greet" this none this
@chown #7:greet #2
@program #7:greet
{name} = args;
return "Café “" + name + "” €5";
.

"***finished***
