# An adaptive filter, with invented times.
# Its weights come from two frames before,
# so the loop may span two stages at most.
format: paretoscope-task-graph
version: 1
period: 60
tasks:
  - { name: far, time: 14 }
  - { name: near, time: 14 }
  - { name: fft, time: 32 }
  - { name: filter, time: 26 }
  - { name: inverse, time: 30 }
  - { name: subtract, time: 8 }
  - { name: detect, time: '9:0.9, 21:0.1' }
  - { name: adapt, time: '6:0.4, 28:0.6' }
  - { name: suppress, time: 22 }
  - { name: output, time: 10 }
edges:
  - { source: far, target: fft, volume: 4 }
  - { source: fft, target: filter, volume: 8 }
  - { source: filter, target: inverse, volume: 8 }
  - { source: inverse, target: subtract, volume: 4 }
  - { source: near, target: subtract, volume: 4 }
  - { source: near, target: detect, volume: 4 }
  - { source: subtract, target: adapt, volume: 4 }
  - { source: detect, target: adapt, volume: 1 }
  - { source: adapt, target: filter, volume: 8, distance: 2 }
  - { source: subtract, target: suppress, volume: 4 }
  - { source: suppress, target: output, volume: 4 }
