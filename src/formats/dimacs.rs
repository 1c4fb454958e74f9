//! DIMACS formulas, as other programs write them.
