# What Binder and the dev container install before they run `postBuild`.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - binutils
  - c-compiler
  - jupyterlab
  - plotly>=6
  - python=3.12
  - rust=1.96
  - rust-src=1.96
