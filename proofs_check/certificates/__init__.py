"""Certificates, and the stand-alone checker that needs nothing of ours."""
