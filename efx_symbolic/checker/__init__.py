"""Checkers of certificates. The code that makes a certificate may import them, but they import none of it."""
