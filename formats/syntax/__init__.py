"""The parts that several readers and writers share: numbers, lines, tables and a JSON scanner."""
