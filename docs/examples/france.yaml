# France, March to May 2020: deaths in hospital only, with very wide priors. The settings are those
# of Evensen et al. (2021), doi:10.3934/fods.2021001, from github.com/geirev/EnKF_seir (branch
# paper_version, MIT licence), which also holds the counts: deaths and hospital occupancy from Santé
# publique France. Lay them out as a CSV with the columns date, deaths_total and hospitalized.
model: seir-age
members: 1000
seir-age:
  ages: [0-5, 6-12, 13-19, 20-29, 30-39, 40-49, 50-59, 60-69, 70-79, 80-89, 90+]
  population: [4466768, 5800855, 5817120, 7470908, 8288257, 8584449, 8785106, 7999606, 5693660,
    3244543, 912431]
  start: 2020-02-16
  initial-exposed: {mean: 500, sd: 500}
  initial-infectious: {mean: 200, sd: 200}
  incubation-days: {mean: 5.5, sd: 0.5}
  infectious-days: {mean: 3.8, sd: 0.5}
  mild-days: {mean: 14, sd: 2}
  admission-days: {mean: 6, sd: 0.5}
  hospital-days: {mean: 20, sd: 2}
  dying-days: {mean: 7, sd: 1}
  severe-share: {mean: 0.039, sd: 0.03}
  fatal-share: {mean: 0.03, sd: 0.02}
  deaths-in-hospital-share: 1
  observe:
    deaths: {error: 0.01, min-error: 1, max-error: 50}
    hospitalized: {error: 0.01, min-error: 1, max-error: 50}
  steps: 64
  inverse: subspace
  truncation: 0.97
  r-correlation-days: 3
  periods:
    - from: 2020-02-16
      r: {mean: 3.5, sd: 0.2}
    - from: 2020-03-17
      r: {mean: 0.65, sd: 0.2}
    - from: 2020-05-11
      r: {mean: 0.77, sd: 0.2}
