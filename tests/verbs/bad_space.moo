return 1;
