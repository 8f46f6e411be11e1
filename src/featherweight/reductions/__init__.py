"""Steps from an instance to an easier one. Each has a search that is not trusted, and an exact check.

Importing a module here loads no engine and no solver, except for the searches in `weights/`.
"""
