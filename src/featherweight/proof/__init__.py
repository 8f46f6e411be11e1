"""Certificates and their checker. Nothing here imports from `engine`."""
