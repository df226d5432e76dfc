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
    description: A list of mappings from every parameter to its true value. The default is two sets from the family's typical values.
    type: array
    minItems: 1
    items:
      type: object
      # A number may be in quotes.
      additionalProperties: {type: [number, string]}
  sample_sizes:
    description: Units in a sample. The default is [30, 100].
    type: array
    minItems: 1
    items: {type: integer, minimum: 2}
  censoring:
    description: Expected shares of units still running, up to 0.95. The default is [0].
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
    description: All are at 95%. The default is [wald, profile], which need ml. With bootstrap, every estimator gets percentile, pivotal and normal ones.
    type: array
    items: {enum: [wald, profile, bootstrap]}
  replicates:
    description: Samples for each combination of parameters, size and censoring. The default is 200.
    type: integer
    minimum: 2
  cells:
    description: How lifetimes are recorded. The default is exact, floor for a discrete family, or those of a paper's name. Data sets of exact times are put on these cells too.
    enum: [exact, floor, ceil, nearest]
  datasets:
    description: Names from `datasets`, on which the family is ranked. The default is the first two.
    type: array
    items: {type: string}
  nested:
    description: Families that lie within this one or contain it, beyond those that are detected.
    type: array
    items: {type: string}
