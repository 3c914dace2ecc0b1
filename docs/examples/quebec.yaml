# Quebec, March to May 2020: deaths are reported late, and a forecast keeps the last R. The settings
# are those of Evensen et al. (2021), doi:10.3934/fods.2021001, from github.com/geirev/EnKF_seir
# (branch paper_version, MIT licence), which also holds the counts: deaths and hospital occupancy
# from the INSPQ. The population is from the Institut de la statistique du Québec. Lay them out as a
# CSV with the columns date, deaths_total and hospitalized.
model: seir-age
members: 5000
seir-age:
  ages: [0-5, 6-12, 13-19, 20-29, 30-39, 40-49, 50-59, 60-69, 70-79, 80-89, 90+]
  population: [525750, 645464, 591933, 1066598, 1115805, 1087073, 1207213, 1124019, 722944, 319485,
    78681]
  start: 2020-03-08
  initial-exposed: {mean: 240, sd: 48}
  initial-infectious: {mean: 100, sd: 20}
  incubation-days: {mean: 5.5, sd: 1}
  infectious-days: {mean: 3.8, sd: 0.6}
  mild-days: {mean: 14, sd: 2}
  admission-days: {mean: 6, sd: 1.2}
  hospital-days: {mean: 5, sd: 1}
  dying-days: {mean: 10, sd: 2}
  severe-share: {mean: 0.039, sd: 0.006}
  fatal-share: {mean: 0.02, sd: 0.004}
  deaths-in-hospital-share: 0.5
  observe:
    deaths: {error: 0.05, min-error: 10, max-error: 50, delay: [0.31, 0, 0, 0, 0.32, 0, 0, 0, 0.37]}
    hospitalized: {error: 0.05, min-error: 40, max-error: 50}
  steps: 32
  inverse: eigen
  truncation: 0.98
  r-correlation-days: 3
  persistence: true
  periods:
    - from: 2020-03-08
      r: {mean: 3, sd: 0.6}
    - from: 2020-03-23
      r: {mean: 1, sd: 0.5}
