format: 1
points:
  - {name: "{s}_zone{n}", address: 0, count: 2, from: 0}
