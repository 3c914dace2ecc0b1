# The state of São Paulo, March to May 2020, from deaths alone. The settings are those of Evensen et
# al. (2021), doi:10.3934/fods.2021001, from github.com/geirev/EnKF_seir (branch paper_version, MIT
# licence), which also holds the counts: deaths from brasil.io. The population is from IBGE. Lay
# them out as a CSV with the columns date and deaths_total.
model: seir-age
members: 5000
seir-age:
  ages: [0-4, 5-14, 15-19, 20-29, 30-39, 40-49, 50-59, 60-69, 70-79, 80-89, 90+]
  population: [3038361, 5999777, 3127121, 6959603, 7664143, 6690421, 5536927, 4047400, 2148136,
    871492, 205952]
  start: 2020-03-10
  initial-exposed: {mean: 656, sd: 65.6}
  initial-infectious: {mean: 164, sd: 16.4}
  incubation-days: {mean: 5.5, sd: 0.5}
  infectious-days: {mean: 3.8, sd: 0.5}
  mild-days: {mean: 14, sd: 1}
  admission-days: {mean: 6, sd: 0.5}
  hospital-days: {mean: 5, sd: 0.5}
  dying-days: {mean: 16, sd: 1}
  severe-share: {mean: 0.039, sd: 0.003}
  fatal-share: {mean: 0.0652, sd: 0.00652}
  deaths-in-hospital-share: 0.2
  observe:
    deaths: {error: 0.05, min-error: 2, max-error: 4}
  steps: 32
  inverse: subspace
  truncation: 0.99
  r-correlation-days: 3
  periods:
    - from: 2020-03-10
      r: {mean: 4, sd: 0.4}
    - from: 2020-03-23
      r: {mean: 1, sd: 0.1}
    - from: 2020-06-01
      r: {mean: 1, sd: 0.1}
