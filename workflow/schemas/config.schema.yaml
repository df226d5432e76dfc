$schema: https://json-schema.org/draft/2020-12/schema
title: The config of the bathtub workflow
type: object
additionalProperties: false
properties:
  seed: {type: integer, minimum: 0}
  resamples: {type: integer, minimum: 1, maximum: 1000000}
  shards: {type: integer, minimum: 1, maximum: 1000}
  papers: {type: array, uniqueItems: true, items: {enum: [nair, sarhan, haupt, ong, csenki]}}
  families: {$ref: "#/$defs/families"}
  datasets: {type: array, items: {$ref: "#/$defs/dataset"}}
  formulas: {type: array, items: {$ref: "#/$defs/formula"}}
  studies: {type: array, items: {$ref: study.schema.yaml}}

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
      name: {type: string}
      path: {type: string}
      title: {type: string}
      description: {type: string}
      unit: {type: string}
      families: {$ref: "#/$defs/families"}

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
      covariates: {type: object, additionalProperties: {type: string}}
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

      b_lives: {type: array, uniqueItems: true, items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 100}}
      ages: {type: array, uniqueItems: true, items: {$ref: "#/$defs/amount"}}
      mission: {$ref: "#/$defs/amount"}
      planned_cost: {$ref: "#/$defs/amount"}
      failure_cost: {$ref: "#/$defs/amount"}
      horizon: {$ref: "#/$defs/amount"}
      policies: {type: boolean}
      warranty: {$ref: "#/$defs/amount"}
      repair: {type: [string, array], minItems: 1, items: {type: string}}

      method:
        enum: [ml, least_squares, quantiles, spacings, quartiles, probability_plot, moments, hazard_least_squares, two_stage]
      classes: {type: array, minItems: 2, items: {type: number, minimum: 0}}
      shape_rules: {type: boolean}
      known_shape: {type: [number, array], exclusiveMinimum: 0, items: {$ref: "#/$defs/amount"}}
      acts_on: {type: [string, array, object], items: {type: string}}
      at: {type: object, additionalProperties: {type: [number, string]}}
      fixed: {type: object, additionalProperties: {type: number}}

  formula:
    type: object
    additionalProperties: false
    required: [name]
    properties:
      name: {type: string}
      parameters: {type: object}
      cumulative_hazard: {type: string}
      survival: {type: string}
      hazard: {type: string}
      discrete_hazard: {type: string}
      ttt: {type: string}
      score_excess: {type: string}
      polynomial_hazard: {type: integer}
      end: {type: integer}
      mixture: {$ref: "#/$defs/parts"}
      series: {$ref: "#/$defs/parts"}
      over_survival: {type: string}
      discrete: {type: boolean}
      limited_failure: {type: string}
      failure_free: {type: string}
