# Beijing, and Hubei in place of Wuhan, as in Nadler et al. (2020), from the Johns Hopkins files.
# docs/published-results.md has the commands and the results.
model: sitr
sitr:
  infectious-days: 7 # from infection to isolation; the paper gives no value
  4dvar: {window-days: 7} # the first wave turned within two weeks
regions:
  China / Beijing:
    sitr: {population: 21500000}
  China / Hubei:
    sitr: {population: 59000000}
