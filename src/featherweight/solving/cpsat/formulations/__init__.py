"""Each problem as an integer program: `formulate_*(instance, program, every)`."""
