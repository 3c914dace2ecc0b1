# The twin experiment of Rosa, Pulido, Ruiz and Cocucci: a lockdown on day 80 that is eased on day
# 140. The detected and fatal shares below are the truth for simulate and the first guess for
# estimate. Simulate 300 days with it, and then estimate from other first guesses.
model: seir-contact
seir-contact:
  matrix: diagonal
  coupling: 0.4
  transmission: 0.7
  detected-share: [0.15, 0.2, 0.3]
  fatal-share: [0.002, 0.05, 0.1]
