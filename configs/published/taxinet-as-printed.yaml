# TaxiNet from the summaries that Watson et al. (arXiv 2504.20942) saved, which have three decimals.
# Needs the authors' repository cloned beside this file; see docs/reproducing-the-paper.md.
version: 1
name: taxinet-as-printed

state:
  cte: 0..4              # cross-track error, left to right: 3 1 0 2 4
  he: 0..2               # heading error, left to right: 1 0 2

scenarios:
  bright:
    summary: scenario-verification/taxinet/bright_dark/taxinet_5bins_joint_SUMMARIES.npz
    index: 0
    rounded: true
  dark:
    summary: scenario-verification/taxinet/bright_dark/taxinet_5bins_joint_SUMMARIES.npz
    index: 1
    rounded: true
  pooled:
    summary: scenario-verification/taxinet/pooled/taxinet_Boeing5bins_day_and_night_mixed_summarized_multi_init_SUMMARIES.npz
    index: 0
    rounded: true

preconditions:
  nominal: P(cte != 0 | he != 0) <= 0.1
  center: P(cte > 2) <= 0.1
  right: P(cte != 4) <= 0.1

analyses:
  - forward:             # Table 2
      sequences: [bright;bright, bright;dark, dark;bright, dark;dark, pooled;pooled]
      preconditions: [nominal, center, right]
  - backward:
      sequences: [bright;bright, dark]
      epsilons: [0.305, 0.05, 0.01]
