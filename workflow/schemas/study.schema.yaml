$schema: https://json-schema.org/draft/2020-12/schema
title: One entry of `studies`
type: object
required: [family]
additionalProperties: false
properties:
  name:
    description: The folder under results/studies. It defaults to the family's name.
    type: string
    pattern: '^\w[\w-]{0,59}$'
  family:
    description: A built-in family, or one defined under `formulas`.
    type: string
  parameters:
    description: Sets of true values. The default is two sets from the family's typical values.
    type: array
    minItems: 1
    items:
      type: object
      # A number may be in quotes.
      additionalProperties: {type: [number, string]}
  sample_sizes:
    description: The default is [30, 100].
    type: array
    minItems: 1
    items: {type: integer, minimum: 2}
  censoring:
    description: Expected shares of units still running. The default is [0].
    type: array
    minItems: 1
    items: {type: number, minimum: 0, maximum: 0.95}
  estimators:
    description: The default is the first four, which suit any family.
    type: array
    minItems: 1
    items:
      enum: [ml, least_squares, quantiles, spacings, quartiles, probability_plot, moments, hazard_least_squares, two_stage]
  intervals:
    description: The default is [wald, profile] if ml is among the estimators.
    type: array
    items: {enum: [wald, profile, bootstrap]}
  replicates:
    description: Samples in each case. The default is 200.
    type: integer
    minimum: 2
  cells:
    description: How lifetimes are recorded. The default is exact, floor for a discrete family, or those of a paper's name.
    enum: [exact, floor, ceil, nearest]
  datasets:
    description: Names from `datasets`, on which the family is ranked.
    type: array
    items: {type: string}
  nested:
    description: Families that lie within this one or contain it, beyond those that are detected.
    type: array
    items: {type: string}
