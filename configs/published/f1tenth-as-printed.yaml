# F1Tenth from the summaries that Watson et al. (arXiv 2504.20942) saved, which have three decimals.
# Needs the authors' repository cloned beside this file; see docs/reproducing-the-paper.md.
version: 1
name: f1tenth-as-printed

state:
  car_dist_s: -2..2      # distance from the middle; negative is left
  car_heading: 0..7      # eighths of a turn, counterclockwise; 0 is straight ahead

scenarios:
  l:
    summary: scenario-verification/f1tenth/base_05noise_summarized_multi_init_SUMMARIES.npz
    index: 0
    rounded: true
  r:
    summary: scenario-verification/f1tenth/base_05noise_summarized_multi_init_SUMMARIES.npz
    index: 1
    rounded: true
  s:
    summary: scenario-verification/f1tenth/base_05noise_summarized_multi_init_SUMMARIES.npz
    index: 2
    rounded: true

preconditions:
  ahead: P(car_heading > 1 & car_heading < 7) <= 0
  nominal: [ahead, P(car_dist_s != 0 | car_heading != 0) <= 0.1]
  center: [ahead, P(car_dist_s < -1 | car_dist_s > 1) <= 0.1]
  right: [ahead, P(car_dist_s != 2) <= 0.1]

analyses:
  - forward:             # Table 2
      sequences: [l^4, r^4, s^4, r;s;s;l, r;s;s;r]
      preconditions: [nominal, center, right]
