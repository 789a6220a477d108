dtmc
const int N = 3;
const double p = 1 / 3;
const bool wet = false;
formula slip = wet ? p : p / 2;
label "end" = k = N;
module walker
  x : [-1..1] init 0;
  k : [0..N];
  [] k < N & x >= 0 -> slip : (x' = x - 1) & (k' = k + 1) + 0.25 : true + 0.75 - slip : (x' = min(1, x + 1)) & (k' = k + 1);
endmodule
rewards "steps" true : 1; [] x = 0 : 2.5; endrewards
