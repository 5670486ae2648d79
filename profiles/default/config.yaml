# Snakemake reads this by itself. A job that was cut short runs again without being asked.
rerun-incomplete: true
