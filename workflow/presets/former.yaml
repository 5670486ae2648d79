# Defaults of each release that have since changed. A preset replaces them too, since a saved config.yaml has them.
08a03fb:
  separation:
    mixtures: { count: 2000, variants: 400 }
    choices: { mixtures: 400 }
  predictions:
    coactivity: { dictionaries: 3 }
    estimation:
      sizes:
        - { dimension: 3, features: 20, stimuli: 1000, problems: 15, restarts: 1 }
        - { dimension: 5, features: 50, stimuli: 5000, problems: 2, restarts: 3 }
        - { dimension: 10, features: 100, stimuli: 3000, problems: 2, restarts: 2 }
        - { dimension: 20, features: 200, stimuli: 2000, problems: 2, restarts: 1 }
  masking:
    level_control: { snippets: 4000 }
  waveforms:
    trials: { mixtures: 30, varied: 4 }
e25fa2d:
  separation:
    mixtures: { count: 600 }
  predictions:
    estimation:
      sizes:
        - { dimension: 3, features: 20, stimuli: 1000, problems: 30, restarts: 1 }
        - { dimension: 5, features: 50, stimuli: 2500, problems: 10, restarts: 1 }
        - { dimension: 10, features: 100, stimuli: 2000, problems: 6, restarts: 1 }
        - { dimension: 20, features: 200, stimuli: 1000, problems: 5, restarts: 1 }
