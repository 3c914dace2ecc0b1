# Tokyo, Osaka and Kanagawa as in Sun, Miyoshi and Richard, "Analysis of COVID-19 in Japan with
# Extended SEIR model and ensemble Kalman filter". The feed is prefectures.csv of Toyo Keizai
# Online (toyokeizai.net/sp/visual/tko/covid19). Choose a prefecture with --region.
model: seir-asymptomatic
feed:
  columns:
    region: prefectureNameE
    cases_total: testedPositive
    active: hospitalized # the file's name for every case that is not yet closed
    hospitalized: ""
    recovered_total: discharged
    deaths_total: deaths
seir-asymptomatic:
  revise-days: 0 # each day's R as the filter had it on that day, as the paper shows it
  detection-days: 8.3
  changes:
    - {from: 2020-06-01, detection-days: 5.2}
regions:
  Tokyo: {seir-asymptomatic: {population: 13955000}}
  Osaka: {seir-asymptomatic: {population: 8840000}}
  Kanagawa: {seir-asymptomatic: {population: 9240000}}
