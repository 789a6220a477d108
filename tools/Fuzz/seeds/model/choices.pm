mdp
label "end" = k = 2;
module pilot
  x : [-1..1] init 0;
  [go] x >= 0 -> [0, 0.3] : (x' = x - 1) + [0.5, 0.9] : true + [0.1, 0.2] : (x' = 1);
  [] x = 1 -> 0.5 : (x' = 0) + 0.5 : true;
endmodule
module rounds
  k : [0..2];
  [go] k < 2 -> 0.5 : (k' = k + 1) + 0.5 : (k' = 0);
endmodule
