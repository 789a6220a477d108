probabilistic
global g : [0..2] init 1;
prob q = 0.1;
label "end" = a & b;
module first
  a : bool init false;
  n : int;
  [tick] !a -> q : (a' = true) + 1 - q : (n' = mod(n + 1, 3));
  [tick] a -> true;
  [] g < 2 -> (g' = g + 1); // overlaps
endmodule
module second = first [a = b, n = m] endmodule
module car
  x : [-1..1];
  [tick] x >= 0 -> pow(q, 2) : (x' = x - 1) + 1 - q^2 : (x' = floor(g / 2));
endmodule
