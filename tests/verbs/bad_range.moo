#7:greet   this none this
 1:  x = 1;
 4:  return x;
