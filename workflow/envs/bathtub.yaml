# For --software-deployment-method conda. The package itself comes from the checkout's src/.
channels: [conda-forge]
dependencies:
  - python>=3.11
  - pip
  - pip:
      - charset-normalizer>=3.3
      - jinja2>=3.1
      - jsonschema>=4.20
      - latex2mathml>=3.81.1
      - matplotlib>=3.9
      - numpy>=2.0
      - pandas>=2.2
      - psutil>=5.9
      - pyarrow>=16
      - pylatexenc>=2.11
      - python-calamine>=0.4
      - pyyaml>=6
      - ruamel.yaml>=0.18
      - scipy>=1.14
      - snakemake>=9,<10
      - sympy>=1.13
      - tqdm>=4.66
