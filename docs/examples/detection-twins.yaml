# The five twin experiments of Armstrong, Runge and Gerardin (2020), one for each region.
# docs/published-results.md has the commands and the results.
model: seir-detection
seir-detection:
  population: 9000000
  immune-share: 0.9 # as printed: a tenth of the recovered lose their immunity each day
  outcomes: all
  compare: totals
  measured: [active_asymptomatic, active_mild, active_severe, recovered, deaths]
  relative-error: 0.0001
  least-error: {active_asymptomatic: 1, active_mild: 1, active_severe: 1, recovered: 1, deaths: 1}
  outlier-sds: 1000
  transmission: {mean: 0.5, sd: 0.75}
  drift: 0.1
  detection-drift: 0.3
  # The truth. noise.SIGNAL adds noise, with this fraction of the series' mean as its sd. That is cut
  # off at zero, unless shift-noise: true lifts the series by its lowest value, as the paper does.
  twin: {symptomatic-share: 0.5, severe-share: 0.3}

# The region base needs nothing of its own; the short twin is its first 112 days.
regions:
  no-recovered:
    seir-detection:
      measured: [active_asymptomatic, active_mild, active_severe, deaths]
  noisy-recovered:
    seir-detection:
      twin: {noise: {recovered: 0.1}}
      least-error: {recovered: 144000}
  noisy-three:
    seir-detection:
      twin: {noise: {recovered: 0.1, active_mild: 0.1, active_severe: 0.1}}
      least-error: {recovered: 144000, active_mild: 57000, active_severe: 4600}

# Waning and noise make this total fall, so the reader would doubt its name.
feed:
  columns: {recovered_total: recovered_total}
