packages:
  - packages/*
  - services/*
  - bench
  - tests

ignoredBuiltDependencies:
  - cpu-features
  - esbuild
  - protobufjs
  - ssh2
patchedDependencies:
  kafkajs@2.2.4: patches/kafkajs@2.2.4.patch

verifyDepsBeforeRun: install
