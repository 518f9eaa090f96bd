name: ghūl tests
description: Runs ghūl snapshot tests, marks what changed on the right lines, and can open a pull request that updates the expectations.
author: ghul
branding:
  icon: check-circle
  color: purple

# `npm run tables` writes the inputs from src/model/options.ts.
inputs:
  tests:
    description: Folders or globs to search for tests. One that starts with `!` excludes, and `@<file>` reads a list. One a line.
    default: integration-tests
  working-directory:
    description: The folder that other paths are relative to.
    default: .
  config:
    description: A configuration of `ghul-test.json`. By default, the one that the file names.
  tags:
    description: Run only tests with one of these tags. One a line.
  not-tags:
    description: Run no test with one of these tags. One a line.
  only-changed:
    description: Run only the tests that the pull request or the push can reach.
    default: 'false'
  unrelated-paths:
    description: Globs whose change reaches no test. By default `**/*.md` outside test folders. One a line.
  allow-empty:
    description: Only warn when no test is selected, or a path matches none.
    default: 'false'
  known-failures:
    description: A file that lists the tests which are expected to fail. They run, and one that passes fails the run.
  include-disabled:
    description: Run disabled tests as known failures, and name those that pass.
    default: 'false'
  commands:
    description: Write the command that builds each test to this file as a line of JSON, and run nothing.
  use-dotnet-build:
    description: Build each test with `dotnet build`.
    default: 'false'
  processes:
    description: How many tests run at once. By default `TEST_PROCESSES`, else the configuration's number, else one for each CPU.
  timeout:
    description: Seconds that one build or one program may take.
    default: '300'
  max-failures:
    description: Stop once this many tests have failed. The run is then incomplete.
  fail-on-failure:
    description: Fail the step when a test fails. A failed set-up or an incomplete run always fails it.
    default: 'true'
  compiler:
    description: A dll, an executable, a publish folder, a `.nupkg`, a `.tar.gz` or a command. By default `GHUL_TEST_COMPILER`, else the configuration's, the tool manifest's, the nearest `publish/`, or the latest release.
  compiler-version:
    description: A release of `ghul.compiler`, or `latest`.
  runtime-dll:
    description: The `ghul-runtime.dll` to run programs with. By default `GHUL_RUNTIME_DLL`, else the configuration's, else the one beside the compiler.
  host:
    description: The command that launches a compiler dll. By default `HOST`, else `dotnet`.
  target:
    description: The command that launches a test's binary. By default `TARGET`, else `dotnet`.
  references:
    description: The assemblies that tests compile against, which is `auto`, `minimal`, `all` or `none`.
    default: auto
  ildasm:
    description: The disassembler for IL snapshots. By default `GHUL_TEST_ILDASM`, else the configuration's, else fetched when a test needs it.
  dotnet-version:
    description: The .NET SDK, such as `10.0` or `10.0.401`. By default, what `global.json` and the compiler need.
  dotnet-feed:
    description: Where to download an SDK from. By default, Microsoft's feed.
  versions:
    description: The release of `ghul-llvm` or of a library to fetch, such as `ghul-runtime@v1.2.3`. By default, that of the projects' package, else the highest. One a line.
  releases-url:
    description: Where `ghul-llvm` and the libraries are fetched from.
    default: https://github.com/ghul-lang
  compiler-server:
    description: Whether to keep the compiler alive between builds, which is `auto` for wherever it can serve, or `false`.
    default: auto
  precompile:
    description: Whether to precompile the compiler, which is `true`, `false`, or `auto` for when the selection repays it.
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
    description: Whether to upload the report folder and the page as artifacts, which is `true`, `false`, or `auto` for a shard or a run that fails.
    default: auto
  report-dir:
    description: Where to write `report.html`, `report.json`, `junit.xml`, `summary.md`, `timings.json` and `expectations.patch`. By default, a temporary folder.
  matrix:
    description: Tells the legs of a matrix apart in the names of artifacts.
    default: ${{ toJSON(matrix) }}
  token:
    description: The token for check runs, comments, pull requests and commits. With an empty one, no API call is made.
    default: ${{ github.token }}
  redact:
    description: Values to hide in everything that the action writes or sends. One a line.
  capture:
    description: What to do with changed snapshots, which is `none`, `files` (rewrite them in the workspace), `pull-request`, or `commit` (to the pull request's own branch).
    default: none
  capture-label:
    description: A label that commits the changed snapshots to the pull request, once, when someone who may write adds it.
  capture-checkboxes:
    description: Give each group of changes a box in the comment. On `issue_comment`, commit the groups that were ticked.
    default: 'false'
  shard:
    description: Run one part of the selection, such as `2/6`.
  timings:
    description: An earlier report folder's `timings.json`, by which to deal shards and order tests. It need not exist yet.
  merge-shards:
    description: Fetch this run's shards of this `check-name`, and give one verdict on them. Runs no test and needs no .NET.
    default: 'false'
  merge-reports:
    description: As `merge-shards`, for report folders that are already on disk. Folders or globs. One a line.
  shard-result:
    description: The `result` of the shards' job, from `needs`. Anything but `success` fails the merge. One a line.

outputs:
  total:
    description: How many tests were selected.
  enabled:
    description: How many of them ran.
  passed:
    description: How many passed.
  failed:
    description: How many failed, flaky ones included.
  skipped:
    description: How many were skipped.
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
