format: 1
model: dark-photon
description: Higgs decays to a long-lived scalar that gives a displaced photon and
  dark matter
parameters:
  m_phi: 60.0
  m_dm: 1.0
  ctau: 2 m
  lambda_hs: 0.003
  t_rh: 3.0
  treatment: full
searches:
- atlas-susy-2019-14
search_options: {}
events: 80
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
