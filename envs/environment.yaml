# For Snakemake's --software-deployment-method conda. Untested: envs/run is the supported route.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
