format: 1
description: Three requests whose replies look alike
points:
  - {name: first, address: 10}
  - {name: second, address: 20}
  - {name: third, address: 30}
