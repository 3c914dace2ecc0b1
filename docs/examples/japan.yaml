# All Japan as in Sun, Miyoshi and Richard, "Analysis of COVID-19 in Japan with Extended SEIR model
# and ensemble Kalman filter". The feed is the open data of the Ministry of Health, Labour and
# Welfare (covid19.mhlw.go.jp): its three files of new cases, of deaths, and of people who need care
# or were discharged, with --region ALL. They begin in May 2020; the four national files of
# github.com/kaz-ogiwara/covid19 cover that spring, and need no --region.
model: seir-asymptomatic
seir-asymptomatic:
  population: 125800000
  revise-days: 0 # each day's R as the filter had it on that day, as the paper shows it
  detection-days: 8.3
  changes:
    - {from: 2020-06-01, detection-days: 5.2}
