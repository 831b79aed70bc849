format: 1
model: inelastic-dm
searches: [faser2]
