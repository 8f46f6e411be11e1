"""What the commands do, as functions on instances and on files.

Nothing is imported here, so that verifying and lifting never load the engine.
"""
