//! Combinatorics on words: generators, codes, equations, morphisms, superstrings.
