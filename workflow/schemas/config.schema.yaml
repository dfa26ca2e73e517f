$schema: https://json-schema.org/draft/2020-12/schema
# Each description completes "KEY must be ..." in an error message.
type: object
additionalProperties: false
properties:
  families:
    description: the path of a family sheet
    type: string
    minLength: 1
    default: config/families.tsv
  windows:
    description: a list of different whole numbers from 1 to 50000, such as [10, 20]
    type: array
    items: { type: integer, minimum: 1, maximum: 50000 }
    minItems: 1
    uniqueItems: true
    default: [10, 20]
  step:
    description: a whole number from 1 up
    type: integer
    minimum: 1
    maximum: 1000000000
    default: 1
  wrap:
    description: true or false
    type: boolean
    default: true
  realign:
    description: true or false
    type: boolean
    default: false
  groups:
    description: null, dayhoff6, murphy10, or groups such as ILV,DE,KR
    type: [string, "null"]
    default: null
  alphabet:
    description: protein or dna
    enum: [protein, dna]
    default: protein
  panel:
    description: null, or a whole number from 2 up
    type: [integer, "null"]
    minimum: 2
    maximum: 1000000000
    default: 4
  shuffles:
    description: a whole number from 0 up
    type: integer
    minimum: 0
    maximum: 1000000000
    default: 100
  seed:
    description: a whole number from 0 up
    type: integer
    minimum: 0
    maximum: 18446744073709551615
    default: 0
  budget:
    description: null, or a whole number from 1 up
    type: [integer, "null"]
    minimum: 1
    maximum: 1152921504606846976
    default: null
  plot_formats:
    description: a list from png, svg and pdf
    type: array
    items: { enum: [png, svg, pdf] }
    default: [png]
  syncs:
    description: a list of different kinds of window, such as [aligned, nearest]
    type: array
    items: { type: string }
    minItems: 1
    uniqueItems: true
    default: [lockstep, aligned, nearest]
  quorum:
    description: null, or a share above 0 and at most 1, such as 0.8
    type: [number, "null"]
    exclusiveMinimum: 0
    maximum: 1
    default: 0.8
  database:
    description: null, the path of a FASTA file, or swissprot, uniref50 or uniref90
    type: [string, "null"]
    minLength: 1
    default: null
  search_rounds:
    description: a whole number from 1 to 100
    type: integer
    minimum: 1
    maximum: 100
    default: 3
  search_e_value:
    description: a number above 0 and at most 10, such as 0.001
    type: number
    exclusiveMinimum: 0
    maximum: 10
    default: 0.001
  search_sequences:
    description: a whole number from 1 to 100000
    type: integer
    minimum: 1
    maximum: 100000
    default: 500
  families_per_job:
    description: a whole number from 1 up
    type: integer
    minimum: 1
    maximum: 1000000000
    default: 1
