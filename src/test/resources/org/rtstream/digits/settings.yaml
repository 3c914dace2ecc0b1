# Small ensembles and short schedules, to keep the pins quick.
members: 40
sir: {annealing: {starts: 3, steps: 20, growth: 4}}
sitr: {annealing: {starts: 3, steps: 20, growth: 4}}
seir-detection: {annealing: {starts: 3, steps: 20, growth: 4}}
