packages:
  - packages/*

# The binaries of these come as packages of their own, so their install scripts have nothing to do.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
