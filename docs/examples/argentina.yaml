# Argentina, March to June 2020: an early lockdown, and small counts. The settings are those of
# Evensen et al. (2021), doi:10.3934/fods.2021001, from github.com/geirev/EnKF_seir (branch
# paper_version, MIT licence), which also holds the counts: deaths and cases from the Ministry of
# Health. Lay them out as a CSV with the columns date, deaths_total and cases_total.
model: seir-age
members: 5000
seir-age:
  ages: [0-5, 6-12, 13-19, 20-29, 30-39, 40-49, 50-59, 60-69, 70-79, 80-89, 90+]
  population: [4013782, 4114433, 4278989, 5734631, 5112578, 3997583, 3473166, 2545997, 1577062,
    720769, 129776]
  start: 2020-03-01
  initial-exposed: {mean: 40, sd: 8}
  initial-infectious: {mean: 10, sd: 2}
  incubation-days: {mean: 5.5, sd: 0.2}
  infectious-days: {mean: 3.8, sd: 0.2}
  mild-days: {mean: 14, sd: 1}
  admission-days: {mean: 6, sd: 0.5}
  hospital-days: {mean: 5, sd: 0.5}
  dying-days: {mean: 16, sd: 1}
  severe-share: {mean: 0.039, sd: 0.003}
  fatal-share: {mean: 0.009, sd: 0.001}
  deaths-in-hospital-share: 0.4
  detected-share: 0.15
  observe:
    deaths: {error: 0.05, min-error: 4, max-error: 6}
    cases: {error: 0.03, min-error: 100, max-error: 1000}
  steps: 32
  inverse: subspace
  truncation: 0.98
  r-correlation-days: 3
  periods:
    - from: 2020-03-01
      r: {mean: 3.7, sd: 0.2}
    - from: 2020-03-20
      r: {mean: 1, sd: 0.3}
    - from: 2020-04-27
      r: {mean: 1.5, sd: 0.15}
