format: 1
model: dark-radiation
description: Charged scalars that decay to a lepton and dark radiation
parameters:
  order: highest
  y: 1.0e-07
  m_b: 300.0
  flavours: e,mu,tau
  treatment: full
searches:
- atlas-susy-2018-32
- cms-sus-20-001
- atlas-susy-2018-14
- atlas-susy-2018-14-grid
- cms-exo-18-003
- atlas-susy-2018-42
- cms-exo-13-006
- lep-sleptons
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
