"""The five papers, recomputed. Only this package knows a paper's name, symbols or quirks.

Each paper is a module or folder with a function `reproduce(sources) -> Chapter`.
"""
