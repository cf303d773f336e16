"""The paper's algorithm and its rivals, on a DEAP toolbox."""
