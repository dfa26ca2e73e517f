$schema: https://json-schema.org/draft/2020-12/schema
# One row of the family sheet. Each description completes "COLUMN must be ..." in an error message.
type: object
required: [family, source]
properties:
  family:
    description: a name of at most 80 characters
    type: string
    maxLength: 80
  source:
    description: a file, a folder, a glob, a Pfam or InterPro accession, a Pfam short name, or UniProt accessions
    type: string
  reference:
    description: the name or accession of a sequence, or auto
    type: string
  exclude:
    description: names of sequences, or a file of them
    type: string
  members:
    description: seed, full, reviewed or all
    enum: [seed, full, reviewed, all]
  domain_only:
    description: true or false
    type: boolean
  max_sequences:
    description: a whole number from 2 up
    type: integer
    minimum: 2
  aligned:
    description: true or false
    type: boolean
  translate:
    description: true or false
    type: boolean
  genetic_code:
    description: the number of one of NCBI's genetic codes
    type: integer
  structure:
    description: a PDB or mmCIF file, a PDB id, or an accession
    type: string
  variants:
    description: a file of variants, a list of them, or all
    type: string
  subfamilies:
    description: a table of sequences and their subfamilies
    type: string
  notes:
    description: any text
    type: string
