"""The parts of the benchmark. Each has a `report(bench)` that measures, and prints tables."""
