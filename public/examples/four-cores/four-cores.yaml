# The four links with which Thepayasuwan and Doboli explain select-eliminate.
# A reconstruction: the sizes and loads are made up. Sizes are in µm and loads in Mb/s.
format: paretoscope-core-graph
version: 1
cores:
  - { name: '1', role: master, width: 2000, height: 1600 }
  - { name: '2', role: both, width: 1500, height: 1200 }
  - { name: '3', role: slave, width: 1000, height: 1400 }
  - { name: '4', role: memory, width: 1800, height: 1100 }
links:
  - { source: '1', target: '2', mbps: 2400 }
  - { source: '1', target: '3', mbps: 600 }
  - { source: '1', target: '4', mbps: 3200 }
  - { source: '2', target: '4', mbps: 1200 }
