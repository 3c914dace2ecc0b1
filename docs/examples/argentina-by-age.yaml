# Argentina by age, with the settings of Rosa, Pulido, Ruiz and Cocucci. The feed is the Ministry of
# Health's running totals by age and sex, in successive releases of covid19ar_edad.rango-sexo.csv at
# github.com/rOpenStats/COVID19ARdata, joined with a date column. Its five-year bands are summed
# into the three groups below.
model: seir-contact
seir-contact:
  ages: [0-29, 30-64, 65+]
  population: [22000000, 18000000, 4800000]
  coupling: 0.5
  estimate: fatal-share
  detected-share: [0.2, 0.3, 0.4]
  cases-max-error: [400, 500, 50] # these count only under compare: totals
