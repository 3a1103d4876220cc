"""The only importer of OpenSeesPy. It runs in the worker processes that `batch` starts."""
