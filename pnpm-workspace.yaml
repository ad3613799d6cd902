packages:
  - packages/*
  - services/*
  - bench
  - tests

verifyDepsBeforeRun: install

ignoredBuiltDependencies:
  - cpu-features
  - esbuild
  - protobufjs
  - ssh2
