# Every key is described in docs/reference/config.md.
seed: 1
resamples: 499  # simulated data sets for each leading family: they give its p-values and its own intervals
shards: 1       # jobs into which each bootstrap and simulation is split; the results do not depend on it

papers: [nair, sarhan, haupt, ong, csenki]  # [] turns the reproduction off

# To add your own:  - {name: pumps, path: pumps.xlsx, time: hours, status: broken, unit: hours}
datasets:
  - {name: aarset, title: "Aarset's 50 devices", path: data/aarset.csv, unit: weeks}
  - {name: devices, title: "Wang's 18 electronic devices", path: data/devices.csv, unit: days}
  - name: leukaemia
    title: Leukaemia relapses
    description: Only the 51 patients who relapsed, of 84, so these times understate the length of a remission.
    path: data/leukaemia.csv
    policies: false
  - {name: haupt, title: "Haupt and Schäbe's 18 failures", path: data/haupt.csv}
  - {name: transceiver, title: Transceiver repair times, path: data/transceiver.csv, unit: hours, policies: false}
  - name: made_up_fleet
    title: A made-up fleet of pumps
    description: These data are simulated, to show censoring, groups, failure modes and decisions. No real pump stands behind them.
    path: data/made_up_fleet.csv
    time: hours
    status: state
    group: supplier
    mode: cause
    unit: hours
    ages: [1000, 5000]
    planned_cost: 400
    failure_cost: 2500
    horizon: 1000
  - name: made_up_oven_test
    title: A made-up accelerated test of capacitors
    description: These data are simulated, to show an accelerated test. No real capacitor stands behind them.
    path: data/made_up_oven_test.csv
    covariates: {celsius: arrhenius}
    at: {celsius: 55}
    unit: hours
    ages: [20000, 50000]
    policies: false
  - name: made_up_log
    title: A made-up log of compressor repairs
    description: These data are simulated, to show a maintenance log. No real compressor stands behind them.
    path: data/made_up_log.csv
    system: machine
    as_of: 2024-12-31
    planned_cost: 30000
    failure_cost: 5000
    horizon: 90

formulas:
  - name: early_and_wear
    cumulative_hazard: "sqrt(t/a) + (t/s)**k"
    parameters: {a: positive, s: positive, k: positive}

studies:
  - family: early_and_wear
    parameters:
      - {a: 400, s: 100, k: 3}
      - {a: 100, s: 50, k: 5}
    sample_sizes: [50, 200]
    censoring: [0, 0.2]
    replicates: 200
