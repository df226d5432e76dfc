# Written for release 276bd6f, in YAML 1.1.
seed: 3
resamples: 19
shards: 1
papers: []
families: [exponential, weibull, mine]
datasets:
  - <<: {unit: hours, title: Pumps}
    name: pumps
    path: pumps.csv
    description: Simulated.
    time: hours
    status: state
    failed: failed
    group: supplier
    count: none
    b_lives: [10]
    ages: [1_000]
    planned_cost: 400
    failure_cost: 2.5e+3
    horizon: 100
    policies: yes
formulas:
  - {name: mine, cumulative_hazard: "sqrt(t/a) + (t/s)**k", parameters: {a: positive, s: positive, k: [1, .inf]}}
studies:
  - family: exponential
    parameters: [{scale: 1e3}]
    sample_sizes: [10]
    estimators: [ml]
    intervals: [wald]
    replicates: 10
    datasets: []
