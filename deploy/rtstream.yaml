# The daemon's settings under compose.yaml; docs/settings.md lists the keys.
model: renewal
