"""The only importer of OpenSeesPy. The modules that import it run only in the workers that `batch` starts."""
