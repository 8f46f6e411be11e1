"""The check of each reduction. It takes a witness, believes none of it, and gives the new instance.

Importing a module here loads no engine and no solver, except for the searches in `weights/`.
"""
