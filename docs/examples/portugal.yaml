# Portugal by age, March 2020 to March 2022. The feed is the running totals of cases and deaths in
# data.csv of github.com/dssg-pt/covid19pt-data (DGS and INSA), summed into three age groups, with
# the columns region, date, age, cases_total and deaths_total. The population is from the UN's
# World Population Prospects 2019. The detected share is an assumption: with the 0.2 that Rosa et
# al. take for Argentina's young, Portugal would have run out of young people to infect in 2022.
model: seir-contact
seir-contact:
  ages: [0-29, 30-59, 60+]
  population: [2937000, 4266000, 2994000]
  coupling: 0.5
  estimate: fatal-share
  detected-share: 0.6
  fatal-share: [0.0001, 0.001, 0.03]
