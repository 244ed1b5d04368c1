/* it’s "one" **/ {name} = args; // two
return "Café “" + /* three
*/ name + "” €5"; // four