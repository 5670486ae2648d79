# The jobs' libraries, for Snakemake's --software-deployment-method conda. The bounds are those of pyproject.toml.
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - av>=14.2
  - cvxpy>=1.8.1
  - h5py>=3.11
  - highspy>=1.11
  - imagecodecs>=2024.9.22
  - jinja2>=3.1
  - matplotlib-base>=3.9
  - numba>=0.61
  - numpy>=2.0.1
  - pandas>=2.2.2
  - pillow>=10.3
  - pyarrow>=17
  - pydantic>=2.11
  - pyroomacoustics>=0.8.4
  - pysoundfile>=0.13
  - pyyaml>=6.0.1
  - scipy>=1.15
  - soxr-python>=0.5
  - threadpoolctl>=3.5
  - tifffile>=2024.9.20
  - tqdm>=4.66
  - pip
  - pip: # pure Python, and not on conda-forge
      - fast-bss-eval>=0.1.4
      - gammatone>=1.0.3
