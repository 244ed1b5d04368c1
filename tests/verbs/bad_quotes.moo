return “hello”;
