"""The practice site and its HTTP API."""
