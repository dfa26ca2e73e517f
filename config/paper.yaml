# The protein experiment of arXiv 2005.02725: wrapping windows over eight members of AP_endonuc_2
# (PF01261). It downloads them from UniProt:
#   imlcs run --configfile config/paper.yaml
families: config/paper.tsv
windows: [10, 20, 40, 60]
wrap: true
