format: 1
model: dark-radiation
description: ''
parameters:
  order: highest
  flavours: e,mu,tau
  treatment: full
searches:
- cms-exo-18-003
search_options: {}
events: 2000
seed: 1
limit: computed
input: null
bath: saikawa-shirai
generator:
  name: pythia
  pythia:
    runtime: in-process
    image: null
    program: null
    timeout: null
  madgraph:
    groups: {}
    processes: []
    parameters: {}
    run_card: {}
    extra_jets: null
    runtime: native
    image: null
    program: null
    timeout: null
    model: null
    restriction: null
scan:
  m_b:
  - 300
  - 700
  ctau:
  - 1 mm
  - 1 cm
relic:
  points: 4
