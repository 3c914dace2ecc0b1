# England, March to May 2020, with R = 1 from 1 June for the forecast. The settings are those of
# Evensen et al. (2021), doi:10.3934/fods.2021001, from github.com/geirev/EnKF_seir (branch
# paper_version, MIT licence), which also holds the counts: deaths from the ONS, and hospital
# occupancy from PHE and the government's briefings. Lay them out as a CSV with region, date and the
# columns below.
model: seir-age
members: 5000
feed:
  columns:
    deaths_total: deaths_cumulative
    hospitalized: hospital_occupancy
    cases_total: cases_cumulative_inflated
seir-age:
  ages: [0-4, 5-9, 10-19, 20-29, 30-39, 40-49, 50-59, 60-69, 70-79, 80-89, 90+]
  population: [3292383, 3486053, 6340575, 7334184, 7435230, 7157356, 7544695, 5953235, 4622809,
    2265092, 488384]
  fatal-weights: [0, 0, 0, 0.002, 0.002, 0.004, 0.013, 0.036, 0.036, 0.14, 0.14]
  start: 2020-02-20
  initial-exposed: {mean: 240, sd: 24}
  initial-infectious: {mean: 60, sd: 6}
  incubation-days: {mean: 5.5, sd: 0.5}
  infectious-days: {mean: 3.8, sd: 0.5}
  mild-days: {mean: 14, sd: 0.5}
  admission-days: {mean: 6, sd: 0.5}
  hospital-days: {mean: 5, sd: 0.41}
  dying-days: {mean: 16, sd: 0.5}
  severe-share: {mean: 0.039, sd: 0.0035}
  fatal-share: {mean: 0.009, sd: 0.001}
  deaths-in-hospital-share: 0.7
  observe:
    deaths: {error: 0.05, min-error: 2, max-error: 400}
    hospitalized: {error: 0.05, min-error: 2, max-error: 400}
  steps: 32
  inverse: subspace
  truncation: 0.99
  r-correlation-days: 3
  mirror-contacts: true # as in the authors' program
  periods:
    - from: 2020-02-20
      r: {mean: 3.87, sd: 0.5}
      contacts:
        - [2, 1.5, 1.5, 1, 1.5, 0.5, 0.5, 0.5, 0.4, 0.4, 0.4]
        - [0.5, 8, 6, 2, 2.5, 2.5, 1.5, 1.4, 0.9, 0.9, 0.9]
        - [0.5, 6, 8, 2, 2.5, 2.5, 1.5, 1.4, 0.9, 0.9, 0.9]
        - [0.5, 2.5, 2.5, 6, 2, 2, 1.9, 1.5, 0.9, 0.9, 0.9]
        - [1.5, 2.5, 2.5, 2, 3, 2, 1.9, 1.8, 0.5, 0.5, 0.5]
        - [0.5, 2.3, 2.3, 2, 2, 3, 1.9, 1.5, 1.4, 1.4, 1.4]
        - [0.5, 2, 2, 1.5, 1.5, 1.5, 2, 1.5, 0.9, 0.9, 0.9]
        - [0.5, 1.9, 1.9, 1, 1.2, 1.2, 1.9, 1.5, 0.9, 0.9, 0.9]
        - [0.5, 1.5, 1.5, 0.9, 0.9, 1.2, 1, 1.5, 1.5, 1.5, 1.5]
        - [0.4, 1, 1, 0.9, 0.7, 1.2, 1, 1, 1.5, 1.5, 1.5]
        - [0.4, 0.9, 0.9, 0.9, 0.7, 1.2, 1, 1, 1.5, 1.5, 1.5]
    - from: 2020-03-23
      r: {mean: 0.9, sd: 0.45}
      contacts:
        - [1, 0.9, 0.9, 0.8, 1, 0.5, 0.5, 0.4, 0.3, 0.3, 0.3]
        - [0.5, 2, 1.5, 0.9, 1, 1, 0.5, 0.4, 0.3, 0.3, 0.3]
        - [0.5, 1.5, 2, 0.9, 1, 1, 0.5, 0.4, 0.3, 0.3, 0.3]
        - [0.5, 1, 1, 1.2, 1, 1, 0.9, 0.5, 0.4, 0.3, 0.3]
        - [0.8, 1, 1, 0.9, 1.1, 0.9, 0.9, 0.5, 0.4, 0.3, 0.3]
        - [0.5, 1, 1, 1, 1, 1.1, 0.9, 0.5, 0.4, 0.3, 0.3]
        - [0.5, 0.6, 0.6, 0.9, 0.9, 0.9, 1, 0.7, 0.5, 0.5, 0.5]
        - [0.5, 0.6, 0.6, 0.8, 0.9, 1, 1, 1, 0.5, 0.5, 0.5]
        - [0.5, 0.6, 0.6, 0.6, 0.5, 1, 0.9, 0.9, 1.1, 1.1, 1.1]
        - [0.5, 0.6, 0.6, 0.6, 0.5, 1, 0.9, 0.9, 1.1, 1.1, 1.1]
        - [0.5, 0.6, 0.6, 0.6, 0.5, 1, 0.9, 0.9, 1.1, 1.1, 1.1]
    - from: 2020-06-01
      r: {mean: 1, sd: 0.1}
      contacts:
        - [2, 1.5, 1.5, 1, 1.5, 0.5, 0.5, 0.5, 0.4, 0.4, 0.4]
        - [0.5, 8, 6, 2, 2.5, 2.5, 1.5, 1.4, 0.9, 0.9, 0.9]
        - [0.5, 6, 8, 2, 2.5, 2.5, 1.5, 1.4, 0.9, 0.9, 0.9]
        - [0.5, 2.5, 2.5, 6, 2, 2, 1.9, 1.5, 0.9, 0.9, 0.9]
        - [1.5, 2.5, 2.5, 2, 3, 2, 1.9, 1.8, 0.5, 0.5, 0.5]
        - [0.5, 2.3, 2.3, 2, 2, 3, 1.9, 1.5, 1.4, 1.4, 1.4]
        - [0.5, 2, 2, 1.5, 1.5, 1.5, 2, 1.5, 0.9, 0.9, 0.9]
        - [0.5, 1.9, 1.9, 1, 1.2, 1.2, 1.9, 1.5, 0.9, 0.9, 0.9]
        - [0.5, 1.5, 1.5, 0.9, 0.9, 1.2, 1, 1.5, 1.5, 1.5, 1.5]
        - [0.4, 1, 1, 0.9, 0.7, 1.2, 1, 1, 1.5, 1.5, 1.5]
        - [0.4, 0.9, 0.9, 0.9, 0.7, 1.2, 1, 1, 1.5, 1.5, 1.5]
