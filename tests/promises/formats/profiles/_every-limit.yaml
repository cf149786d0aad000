format: 1
vendor: none
limits: {read: 16, read_input: 8, read_bits: 16, write: 8}
