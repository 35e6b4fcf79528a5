packages:
  - packages/*

# The binaries of these come as packages of their own, so their install scripts have nothing to do.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract

# The outline of a page answers a scroll late, and without this throws if the reader has left the page by then.
patchedDependencies:
  vitepress@1.6.4: packages/site/patches/vitepress@1.6.4.patch
