"Created objects that each move themselves, as balls in a box.

@prop #1."seed" 1 rc
@prop #2."x" 0 rc
@prop #2."y" 0 rc
@prop #2."dx" 0 rc
@prop #2."dy" 0 rc

@verb #1:"main" this none this
@program #1:main
{n} = args;
this.seed = 1;
balls = {};
for i in [1..100]
  ball = create(#2);
  ball.x = this:roll(500);
  ball.y = this:roll(500);
  ball.dx = this:roll(60) - 30;
  ball.dy = this:roll(60) - 30;
  balls = {@balls, ball};
endfor
bounces = 0;
for tick in [1..n]
  for ball in (balls)
    bounces = bounces + ball:advance();
  endfor
endfor
for ball in (balls)
  recycle(ball);
endfor
return bounces;
.

@verb #1:"roll" this none this
@program #1:roll
this.seed = (this.seed * 75 + 74) % 65537;
return this.seed % args[1];
.

@verb #2:"advance" this none this
@program #2:advance
this.x = this.x + this.dx;
this.y = this.y + this.dy;
bounced = 0;
if (this.x < 0 || this.x > 500)
  this.dx = -this.dx;
  bounced = 1;
endif
if (this.y < 0 || this.y > 500)
  this.dy = -this.dy;
  bounced = 1;
endif
return bounced;
.
