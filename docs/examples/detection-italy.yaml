# Italy, as in Armstrong, Runge and Gerardin (2020), from the Johns Hopkins files.
# docs/published-results.md has the command and the results.
model: seir-detection
seir-detection:
  population: 60000000
  outcomes: all
  compare: totals
  measured: [active_mild, active_severe, recovered, deaths]
  mild-share-of-active: 0.6 # the rest is taken for severe
  transmission: {mean: 0.5, sd: 0.75}
  detection-drift: 0.3
