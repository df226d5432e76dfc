$schema: https://json-schema.org/draft/2020-12/schema
title: The config of the bathtub workflow
type: object
additionalProperties: false
properties:
  seed:
    description: The root of every random stream. The default is 1.
    type: integer
    minimum: 0
  resamples:
    description: Data sets simulated from each leading fit, for p-values and intervals. The default is 499.
    type: integer
    minimum: 1
    maximum: 1000000
  shards:
    description: Jobs into which each bootstrap and simulation is split. The results do not depend on it. The default is 1.
    type: integer
    minimum: 1
    maximum: 1000
  papers:
    description: The papers to recompute. The default is all five, and [] is none.
    type: array
    uniqueItems: true
    items: {enum: [nair, sarhan, haupt, ong, csenki]}
  families:
    description: The families to fit. The default is the 19 usual ones and your formulas.
    $ref: "#/$defs/families"
  datasets:
    description: Your data files. The default is eight examples.
    type: array
    items: {$ref: "#/$defs/dataset"}
  formulas:
    description: Families of your own. The default is one example.
    type: array
    items: {$ref: "#/$defs/formula"}
  studies:
    description: Simulation studies of a family. The default is one example.
    type: array
    items: {$ref: study.schema.yaml}

$defs:
  families: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
  column: {type: [string, integer, boolean]}
  amount: {type: number, exclusiveMinimum: 0}
  parts: {type: array, minItems: 2, items: {type: string}}

  dataset:
    type: object
    additionalProperties: false
    required: [name, path]
    properties:
      name:
        description: Its folder under results/datasets. Up to 60 letters, digits, spaces, dots, hyphens and underscores.
        type: string
      path:
        description: The file, from the working folder. Snakemake cannot take a path with braces.
        type: string
      title:
        description: The chapter's heading.
        type: string
      description:
        description: Any text, to stand under that.
        type: string
      unit:
        description: The unit of time, for labels. By default it is the one that the time's column names.
        type: string
      families:
        description: In place of the top-level list. If just one is named, the headline takes it as right.
        $ref: "#/$defs/families"

      # Those with no description are reading options, which `bathtub.reading.OPTIONS` describes.
      time: {$ref: "#/$defs/column"}
      status: {$ref: "#/$defs/column"}
      failed: {type: [string, number, boolean, array], items: {type: [string, number, boolean]}}
      count: {$ref: "#/$defs/column"}
      survivors: {$ref: "#/$defs/column"}
      entry: {$ref: "#/$defs/column"}
      lower: {$ref: "#/$defs/column"}
      upper: {$ref: "#/$defs/column"}
      group: {$ref: "#/$defs/column"}
      mode: {$ref: "#/$defs/column"}
      covariates:
        description: Each column on which life depends, with its kind, such as linear, log, arrhenius or factor.
        type: object
        additionalProperties: {type: string}
      sheet: {type: [string, integer]}
      cells: {enum: [exact, floor, ceil, nearest]}
      start: {$ref: "#/$defs/column"}
      end: {$ref: "#/$defs/column"}
      as_of: {type: [string, number]}
      dates: {enum: [day-first, month-first]}
      decimal: {enum: [point, comma]}
      encoding: {type: string}
      system: {$ref: "#/$defs/column"}
      part: {$ref: "#/$defs/column"}
      gap: {$ref: "#/$defs/column"}
      in_service: {type: [string, integer]}
      conflicts: {enum: [merge, keep]}
      shipped: {$ref: "#/$defs/column"}
      returns_at: {enum: [within, end]}

      b_lives:
        description: Percentages failed, for which to give the age. The default is [1, 10, 50].
        type: array
        uniqueItems: true
        items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 100}
      ages:
        description: Ages at which to give the reliability. The default is three round ones.
        type: array
        uniqueItems: true
        items: {$ref: "#/$defs/amount"}
      mission:
        description: Burn in for the best reliability over this time, not for the longest mean life.
        $ref: "#/$defs/amount"
      planned_cost:
        description: The cost of a planned replacement, or of an overhaul. Without costs, ratios of 2, 5 and 20 are shown.
        $ref: "#/$defs/amount"
      failure_cost:
        description: The whole cost of a failure.
        $ref: "#/$defs/amount"
      horizon:
        description: How far ahead to forecast. The default is about a tenth of the oldest age.
        $ref: "#/$defs/amount"
      policies:
        description: With false, burn-in and replacement are left out, as for patients.
        type: boolean
      warranty:
        description: The length of the warranty, for a forecast of returns by period.
        $ref: "#/$defs/amount"
      repair:
        description: For a log, the kinds of repair to fit. The default is minimal, perfect, kijima1 and kijima2.
        type: [string, array]
        minItems: 1
        items: {type: string}

      method:
        description: Adds a section with the estimates by another method. The headline does not change.
        enum: [ml, least_squares, quantiles, spacings, quartiles, probability_plot, moments, hazard_least_squares, two_stage]
      classes:
        description: The ages at which the classes of the χ² table start.
        type: array
        minItems: 2
        items: {type: number, minimum: 0}
      shape_rules:
        description: With true, the leading families' shapes are given by the papers' three rules.
        type: boolean
      known_shape:
        description: A Weibull shape known from experience, as a number or as a range such as [2, 5].
        type: [number, array]
        exclusiveMinimum: 0
        items: {$ref: "#/$defs/amount"}
      acts_on:
        description: What the covariates act on, for all or by covariate. The default is time; or give hazard, or a parameter.
        type: [string, array, object]
        items: {type: string}
      at:
        description: The value of each covariate that the answers are for.
        type: object
        additionalProperties: {type: [number, string]}
      fixed:
        description: Parameters to hold at known values, in each of the families that you name.
        type: object
        additionalProperties: {type: number}

  formula:
    type: object
    additionalProperties: false
    required: [name]
    properties:
      name:
        description: The name by which the family is asked for.
        type: string
      parameters:
        description: Up to 8 names, each with positive, real, or two bounds such as [0, 1]. The upper bound may be .inf.
        type: object
      cumulative_hazard:
        description: H as a formula in t. A parameter at which the support ends is found, and treated as an end point.
        type: string
      survival:
        description: S as a formula in t, likewise.
        type: string
      hazard:
        description: h as a formula in t. Simple terms are integrated symbolically, and the rest by quadrature, which is slower.
        type: string
      discrete_hazard:
        description: P(X = x given X ≥ x) for x = 0, 1, …, on floor or ceil cells. The support ends where it reaches 1.
        type: string
      ttt:
        description: A scaled TTT transform in u. It gains the parameter mean, or end if its slope at 1 is 0. Only a polynomial is quick.
        type: string
      score_excess:
        description: The a(x) of Nair, Sankaran and Ramesh, in x and h, on cells. It gains the parameter initial.
        type: string
      polynomial_hazard:
        description: The degree of Csenki's failure rate, on the whole numbers from 0 to end.
        type: integer
      end:
        description: The last whole number, for polynomial_hazard.
        type: integer
      mixture:
        description: Families to mix. It adds share. Each part's parameters get its number, and like parts go by their medians.
        $ref: "#/$defs/parts"
      series:
        description: Families of which the first to fail ends the life.
        $ref: "#/$defs/parts"
      over_survival:
        description: A family whose h/S is the new hazard.
        type: string
      discrete:
        description: With true, over_survival is taken cell by cell, and the support ends where h > S.
        type: boolean
      limited_failure:
        description: A family by which only the share susceptible can fail.
        type: string
      failure_free:
        description: A family that starts at the age onset. If its density has a pole there, the status may be none.
        type: string
