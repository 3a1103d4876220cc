"""How often each intensity of shaking is exceeded at a site."""
