format: 1
description: One register, so that every reply looks like every other
points:
  - {name: first, address: 10}
