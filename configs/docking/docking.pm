// A boat creeps up to a berth, steered from a camera's estimate of its sideways offset.
// The probabilities are synthetic.
dtmc

const int LENGTH = 6;       // boat lengths to the berth
const double clear_miss = 0.02;
const double spray_miss = 0.15;

formula miss = spray ? spray_miss : clear_miss;
formula afloat = offset > -3 & offset < 3;

label "aground" = !afloat;
label "docked" = distance = 0;

module camera
  spray : bool;             // the scenario: never changes
  seen : [-1..1] init 0;    // the side that the camera reports
  fresh : bool;

  // A frame is dropped one time in ten, and the camera tries again: a loop.
  [] !fresh -> 0.1 : true
             + 0.9 * (1 - miss) : (seen' = max(-1, min(1, offset))) & (fresh' = true)
             + 0.9 * miss / 2 : (seen' = -1) & (fresh' = true)
             + 0.9 * miss / 2 : (seen' = 1) & (fresh' = true);
  [move] fresh -> (fresh' = false);
endmodule

module boat
  offset : [-3..3] init 0;
  distance : [0..LENGTH] init LENGTH;

  // The helm steers against what the camera reports, and answers four times in five.
  [move] afloat & distance > 0 -> 0.8 : (offset' = offset - seen) & (distance' = distance - 1)
                                + 0.2 : (distance' = distance - 1);
endmodule
