# Snakemake reads this by itself. A job that was cut short runs again without being asked.
rerun-incomplete: true
# The default scheduler starts a solver for an integer program each time that a job ends.
scheduler: greedy
# One line of progress. --verbose or -p shows Snakemake's own account, which is also in .snakemake/log.
# A Snakemake without our package must get as far as the Snakefile, which says what is missing.
__use_yte__: true
__definitions__:
  - from importlib.util import find_spec
?if find_spec("snakemake_logger_plugin_compact"):
  logger: compact
