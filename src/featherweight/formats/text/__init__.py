"""Bytes to text and back: decoding, archives, and writing a file whole."""
