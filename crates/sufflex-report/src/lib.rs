//! One offline HTML page on what is in a genome or a text.
