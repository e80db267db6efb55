"""All that touches CP-SAT.

Programs are written straight into its model format. Its `cp_model` front end imports pandas, which takes longer
than proving a small project optimal.
"""
