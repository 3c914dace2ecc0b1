# Norway, March to June 2020: a lockdown, and then the schools open. The settings are those of
# Evensen et al. (2021), doi:10.3934/fods.2021001, from github.com/geirev/EnKF_seir (branch
# paper_version, MIT licence), which also holds the counts: deaths and hospital occupancy from the
# newspaper VG. The population is from Statistics Norway. Lay them out as a CSV with the columns
# date, deaths_total and hospitalized.
model: seir-age
members: 5000
seir-age:
  ages: [0-5, 6-12, 13-19, 20-29, 30-39, 40-49, 50-59, 60-69, 70-79, 80-89, 90+]
  population: [351159, 451246, 446344, 711752, 730547, 723663, 703830, 582495, 435834, 185480,
    45230]
  start: 2020-03-01
  initial-exposed: {mean: 155, sd: 15.5}
  initial-infectious: {mean: 65, sd: 6.5}
  incubation-days: {mean: 5.5, sd: 0.5}
  infectious-days: {mean: 3.8, sd: 0.4}
  mild-days: {mean: 14, sd: 1.4}
  admission-days: {mean: 6, sd: 0.6}
  hospital-days: {mean: 5, sd: 0.5}
  dying-days: {mean: 16, sd: 1.6}
  severe-share: {mean: 0.039, sd: 0.004}
  fatal-share: {mean: 0.007, sd: 0.001}
  deaths-in-hospital-share: 0.4
  observe:
    deaths: {error: 0.05, min-error: 4, max-error: 6}
    hospitalized: {error: 0.05, min-error: 4, max-error: 6}
  steps: 32
  inverse: subspace
  truncation: 0.98
  r-correlation-days: 3
  periods:
    - from: 2020-03-01
      r: {mean: 4.5, sd: 0.2}
      contacts:
        - [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1.2, 1.2, 1.2]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1.5, 1.5, 1.5]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1.5, 1.5, 1.5]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1.5, 1.5, 1.5]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1.5, 1.5, 1.5]
        - [1, 1, 1, 1.2, 1.5, 1.5, 1.5, 1.5, 3, 3, 3]
        - [1, 1, 1, 1.2, 1.5, 1.5, 1.5, 1.5, 3, 3, 3]
        - [1, 1, 1, 1.2, 1.5, 1.5, 1.5, 1.5, 3, 3, 3]
    - from: 2020-03-15
      r: {mean: 0.8, sd: 0.15}
    - from: 2020-04-21
      r: {mean: 0.8, sd: 0.15}
      contacts:
        - [3.7, 2, 2, 1.5, 1.5, 1.1, 1, 1, 1, 1, 1]
        - [2, 3.7, 2, 1.5, 1.5, 1.5, 1, 1, 1, 1, 1]
        - [2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - [1.5, 1.5, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - [1.5, 1.5, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - [1.1, 1.5, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        - [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
