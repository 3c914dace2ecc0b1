# The Netherlands, February to May 2020, with a prior of R that is smooth over two weeks. The
# settings are those of Evensen et al. (2021), doi:10.3934/fods.2021001, from
# github.com/geirev/EnKF_seir (branch paper_version, MIT licence), which also holds the counts:
# deaths and hospital occupancy from RIVM and NICE. The population is from CBS. Lay them out as a
# CSV with the columns date, deaths_total and hospitalized.
model: seir-age
members: 5000
feed:
  to: 2020-05-30
seir-age:
  ages: [0-5, 6-12, 13-19, 20-29, 30-39, 40-49, 50-59, 60-69, 70-79, 80-89, 90+]
  population: [1041272, 1308961, 1441605, 2201788, 2108199, 2261107, 2508388, 2089913, 1522110,
    672182, 126638]
  start: 2020-02-20
  initial-exposed: {mean: 500, sd: 50}
  initial-infectious: {mean: 400, sd: 40}
  incubation-days: {mean: 5.5, sd: 0.55}
  infectious-days: {mean: 3.8, sd: 0.38}
  mild-days: {mean: 14, sd: 1.4}
  admission-days: {mean: 6, sd: 0.6}
  hospital-days: {mean: 5, sd: 0.5}
  dying-days: {mean: 16, sd: 1.6}
  severe-share: {mean: 0.039, sd: 0.0039}
  fatal-share: {mean: 0.009, sd: 0.0009}
  deaths-in-hospital-share: 0.6
  observe:
    deaths: {error: 0.05, min-error: 4, max-error: 100}
    hospitalized: {error: 0.05, min-error: 4, max-error: 100}
  steps: 32
  inverse: subspace
  truncation: 0.99
  r-correlation-days: 14
  periods:
    - from: 2020-02-20
      r: {mean: 3.8, sd: 0.05}
    - from: 2020-03-16
      r: {mean: 0.8, sd: 0.1}
