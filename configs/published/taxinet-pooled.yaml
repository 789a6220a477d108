# TaxiNet with both lights' samples pooled, from the PRISM model of Watson et al. (arXiv 2504.20942).
# Needs the authors' repository cloned beside this file; see docs/reproducing-the-paper.md.
version: 1
name: taxinet-pooled

model: scenario-verification/taxinet/pooled/taxinet_Boeing5bins_day_and_night_mixed.pm
exit: k = N              # N is the model's own constant, 20: that is 19 steps
error: cte < 0 | he < 0

state:
  cte: 0..4              # cross-track error, left to right: 3 1 0 2 4
  he: 0..2               # heading error, left to right: 1 0 2

scenarios:
  pooled: {init: {}}

preconditions:
  nominal: P(cte != 0 | he != 0) <= 0.1
  center: P(cte > 2) <= 0.1
  right: P(cte != 4) <= 0.1

analyses:
  - forward:             # Table 2
      sequences: [pooled;pooled]
      preconditions: [nominal, center, right]
