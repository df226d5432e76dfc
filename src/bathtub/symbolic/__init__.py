"""From formulas to numpy code: the parser, special functions and the compiler."""
