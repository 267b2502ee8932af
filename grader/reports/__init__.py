"""Reports, solutions and statements, in each output format."""
