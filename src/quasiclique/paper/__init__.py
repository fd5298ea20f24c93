"""The system of Xia, Liu and Gu, "Maximum Edge-based Quasi-Clique: Novel Iterative Frameworks".

Functions and variables carry the names of the paper's pseudocode (arXiv 2601.14619). Where they
depart from it, a comment says so, and docs/inside/paper.md says why.
"""
