"The game is won a moment after the crown reaches the hall.";
if ($crown.location == args[1])
  fork (1)
    player:tell("You set the crown on the throne. You have won!");
    $is_won = 1;
  endfork
endif
