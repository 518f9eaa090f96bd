name: ghūl tests
description: Runs ghūl snapshot tests, marks what changed on the right lines, and can open a pull request that updates the expectations.
author: ghul
branding:
  icon: check-circle
  color: purple

# `npm run tables` writes the inputs from src/model/options.ts.
inputs:
  tests:
    description: Folders or globs to search. `!` excludes, and `@<file>` reads a list. One a line.
    default: integration-tests
  working-directory:
    description: The folder that other paths are relative to.
    default: .
  config:
    description: The configuration of `ghul-test.json` to use.
  tags:
    description: Run only tests with one of these tags. One a line.
  not-tags:
    description: Run no test with one of these tags. One a line.
  only-changed:
    description: Run only tests that the change can reach.
    default: 'false'
  unrelated-paths:
    description: Globs whose change reaches no test. By default `**/*.md` outside test folders. One a line.
  allow-empty:
    description: Only warn when no test is selected, or a path matches none.
    default: 'false'
  known-failures:
    description: A file that lists the tests which are expected to fail.
  include-disabled:
    description: Run disabled tests as known failures.
    default: 'false'
  commands:
    description: Write each test's build command to this file as JSON, and run nothing.
  use-dotnet-build:
    description: Build each test with `dotnet build`.
    default: 'false'
  processes:
    description: How many tests run at once. By default `TEST_PROCESSES`, the configuration's number, or one per CPU.
  timeout:
    description: Seconds that one build or one program may take.
    default: '300'
  max-failures:
    description: Stop once this many tests have failed.
  fail-on-failure:
    description: Fail the step when a test fails. A failed set-up or an incomplete run always fails it.
    default: 'true'
  compiler:
    description: A dll, executable, publish folder, `.nupkg`, `.tar.gz` or command. Overrides `GHUL_TEST_COMPILER`.
  compiler-version:
    description: A release of `ghul.compiler`, or `latest`.
  runtime-dll:
    description: The `ghul-runtime.dll` to run programs with. Overrides `GHUL_RUNTIME_DLL`.
  host:
    description: The command that launches a compiler dll. By default `HOST`, else `dotnet`.
  target:
    description: The command that launches a test's binary. By default `TARGET`, else `dotnet`.
  references:
    description: 'The assemblies that tests compile against: `auto`, `minimal`, `all` or `none`.'
    default: auto
  ildasm:
    description: The disassembler for IL snapshots. Overrides `GHUL_TEST_ILDASM`.
  dotnet-version:
    description: The .NET SDK, such as `10.0` or `10.0.401`. By default, what `global.json` and the compiler need.
  dotnet-feed:
    description: A mirror of Microsoft's SDK feed.
  versions:
    description: Pins `ghul-llvm` or a library, as in `ghul-runtime@v1.2.3`. One a line.
  releases-url:
    description: Where `ghul-llvm` and the libraries are fetched from.
    default: https://github.com/ghul-lang
  compiler-server:
    description: 'Keep the compiler alive between builds: `auto` or `false`.'
    default: auto
  precompile:
    description: 'Precompile the compiler: `true`, `false`, or `auto` when that saves time.'
    default: auto
  cache:
    description: Keep downloads and the precompiled compiler in the Actions cache.
    default: 'true'
  check-name:
    description: Names the summary, the check run and the capture pull request. Give each suite its own.
    default: ghūl tests
  comment:
    description: Keep one comment with the results on the pull request.
    default: 'false'
  upload:
    description: 'Upload the report: `true`, `false`, or `auto` for shards and failed runs.'
    default: auto
  report-dir:
    description: Where to write the report. By default, a temporary folder.
  matrix:
    description: Tells the legs of a matrix apart in the names of artifacts.
    default: ${{ toJSON(matrix) }}
  token:
    description: The token for GitHub's API. An empty one prevents all calls.
    default: ${{ github.token }}
  redact:
    description: Values to hide in everything that the action writes or sends. One a line.
  capture:
    description: "Where to write new expectations: `none`, `files` (the workspace), `pull-request`, or `commit` (the pull request's branch)."
    default: none
  capture-label:
    description: A label that commits new expectations to the pull request.
  capture-checkboxes:
    description: Give each group a box in the comment, and commit ticked groups.
    default: 'false'
  shard:
    description: Run one part of the selection, such as `2/6`.
  timings:
    description: An earlier run's `timings.json`, to balance shards and order tests.
  merge-shards:
    description: Fetch this run's shards, and give one verdict on them.
    default: 'false'
  merge-reports:
    description: Folders or globs of reports to merge. One a line.
  shard-result:
    description: The `result` of the shards' job, which must be `success`. One a line.

outputs:
  total:
    description: How many tests were selected.
  enabled:
    description: How many of them passed or failed.
  passed:
    description: How many passed.
  failed:
    description: How many failed, flaky ones included.
  skipped:
    description: How many were skipped, known failures included.
  conclusion:
    description: '`success`, `failure` or `cancelled`.'
  report:
    description: The absolute path of `report.json`.
  html:
    description: The absolute path of `report.html`.
  report-url:
    description: The address of the uploaded page, else of the uploaded report folder, or empty.
  junit:
    description: The absolute path of `junit.xml`.
  patch:
    description: The absolute path of `expectations.patch`, or empty when there is nothing to accept.
  pull-request-number:
    description: The number of the capture pull request, or empty.
  pull-request-url:
    description: Its address, or empty.
  commit:
    description: The commit that took the changed snapshots to the pull request's own branch, or empty.

runs:
  using: node24
  main: dist/action/index.js
