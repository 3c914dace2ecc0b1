# Italy and the United States, as in Nadler et al. (2020), from the Johns Hopkins files.
# docs/published-results.md has the commands and the results.
model: sir
sir:
  infectious-days: 7 # from infection to isolation; the paper gives no value
  4dvar: {window-days: 7} # the first wave turned within weeks
feed:
  from: 2020-02-24 # before that, a few travellers and weeks of zeros
regions:
  Italy:
    sir: {population: 60000000}
  US:
    sir: {population: 330000000}
