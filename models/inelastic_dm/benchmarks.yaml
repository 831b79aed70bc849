# The four benchmark points of Roy, Sanyal and Scopel (eqs. 30 and 31). Masses are in GeV; `events` are the signal's.
BP1: {masses: {m_chi1: 3.35, delta: 0.21, m_a: 11.60}, ctau_m: 0.94, cross_section_pb: 1332, events: {faser: 64, faser2: 138474}}
BP2: {masses: {m_chi1: 5.56, delta: 0.32, m_a: 17.62}, ctau_m: 0.57, cross_section_pb: 549, events: {faser: 9, faser2: 14643}}
BP3: {masses: {m_chi1: 10.71, delta: 0.27, m_a: 30.45}, ctau_m: 11.32, cross_section_pb: 139, events: {faser: 0, faser2: 228}}
BP4: {masses: {m_chi1: 16.15, delta: 0.56, m_a: 41.68}, ctau_m: 0.86, cross_section_pb: 75, events: {faser: 0, faser2: 69}}
