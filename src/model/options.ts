// Every input and flag. The settings, the command's help, action.yml and the README's tables all follow from this table.
import * as types from './option-types.js'

export interface Option<T = unknown> {
  /** The action's input. Null says that the action has none, so that none is left out by mistake. */
  input: string | null
  /** The command's flag as its help spells it, or null. */
  flag: string | null
  /** The environment variable that is read when neither is given. */
  variable?: string
  default?: string
  type: types.OptionType<T>
  meaning: string
}

export const DEFAULT_TESTS = 'integration-tests'
export const DEFAULT_CHECK_NAME = 'ghūl tests'

const SELECTION = {
  patterns: {
    input: 'tests',
    flag: null,
    default: DEFAULT_TESTS,
    type: types.list,
    meaning: 'Folders or globs to search for tests. One that starts with `!` excludes, and `@<file>` reads a list.'
  },
  workingDirectory: {
    input: 'working-directory',
    flag: null,
    default: '.',
    type: types.existingFolder,
    meaning: 'The folder that other paths are relative to.'
  },
  config: {
    input: 'config',
    flag: '--config <name>',
    type: types.sourced,
    meaning: 'A configuration of `ghul-test.json`. By default, the one that the file names.'
  },
  nameFilters: {
    input: null,
    flag: '--filter <text>',
    type: types.list,
    meaning: 'Run only tests whose name holds this.'
  },
  tags: { input: 'tags', flag: '--tag <name>', type: types.words, meaning: 'Run only tests with one of these tags.' },
  notTags: {
    input: 'not-tags',
    flag: '--not-tag <name>',
    type: types.words,
    meaning: 'Run no test with one of these tags.'
  },
  onlyFailed: {
    input: null,
    flag: '--failed',
    type: types.boolean,
    meaning: 'Run only tests that failed when they last ran.'
  },
  onlyChanged: {
    input: 'only-changed',
    flag: null,
    default: 'false',
    type: types.boolean,
    meaning: 'Run only the tests that the pull request or the push can reach.'
  },
  baseRef: {
    input: null,
    flag: '--changed [ref]',
    type: types.stringOr('HEAD'),
    meaning: 'Run only the tests that the differences from this commit, or from `HEAD`, can reach.'
  },
  unrelatedPaths: {
    input: 'unrelated-paths',
    flag: '--unrelated-path <glob>',
    type: types.listOr('**/*.md'),
    meaning: 'Globs whose change reaches no test. By default `**/*.md` outside test folders.'
  },
  allowEmpty: {
    input: 'allow-empty',
    flag: '--allow-empty',
    default: 'false',
    type: types.boolean,
    meaning: 'Only warn when no test is selected, or a path matches none.'
  },
  knownFailures: {
    input: 'known-failures',
    flag: '--known-failures <file>',
    type: types.existingFile,
    meaning: 'A file that lists the tests which are expected to fail. They run, and one that passes fails the run.'
  },
  includeDisabled: {
    input: 'include-disabled',
    flag: '--include-disabled',
    default: 'false',
    type: types.boolean,
    meaning: 'Run disabled tests as known failures, and name those that pass.'
  },
  list: { input: null, flag: '--list', type: types.boolean, meaning: 'Print the selected tests, and run nothing.' },
  commandsFile: {
    input: 'commands',
    flag: '--commands <file>',
    type: types.string,
    meaning: 'Write the command that builds each test to this file as a line of JSON, and run nothing.'
  }
} satisfies Record<string, Option>

const RUNNING = {
  watch: {
    input: null,
    flag: '-w, --watch',
    type: types.boolean,
    meaning: 'Keep going, and rerun the tests that an edit or a new compiler reaches.'
  },
  useDotnetBuild: {
    input: 'use-dotnet-build',
    flag: '--use-dotnet-build',
    default: 'false',
    type: types.boolean,
    meaning: 'Build each test with `dotnet build`.'
  },
  processes: {
    input: 'processes',
    flag: '--processes <n>',
    variable: 'TEST_PROCESSES',
    type: types.positive(/^\d{1,4}$/, 'a whole number from 1 to 9999'),
    meaning:
      "How many tests run at once. By default `TEST_PROCESSES`, else the configuration's number, else one for each CPU."
  },
  timeoutSeconds: {
    input: 'timeout',
    flag: '--timeout <seconds>',
    default: '300',
    type: types.required(types.positive(/^\d{1,6}(\.\d+)?$/, 'a number of seconds above 0 and below a million')),
    meaning: 'Seconds that one build or one program may take.'
  },
  maxFailures: {
    input: 'max-failures',
    flag: '--max-failures <n>',
    type: types.positive(/^\d{1,9}$/, 'a whole number above 0'),
    meaning: 'Stop once this many tests have failed. The run is then incomplete.'
  },
  failOnFailure: {
    input: 'fail-on-failure',
    flag: null,
    default: 'true',
    type: types.boolean,
    meaning: 'Fail the step when a test fails. A failed set-up or an incomplete run always fails it.'
  }
} satisfies Record<string, Option>

const TOOLCHAIN = {
  compiler: {
    input: 'compiler',
    flag: '--compiler <compiler>',
    variable: 'GHUL_TEST_COMPILER',
    type: types.sourced,
    meaning:
      "A dll, an executable, a publish folder, a `.nupkg`, a `.tar.gz` or a command. By default `GHUL_TEST_COMPILER`, else the configuration's, the tool manifest's, the nearest `publish/`, or the latest release."
  },
  compilerVersion: {
    input: 'compiler-version',
    flag: '--compiler-version <version>',
    type: types.matching(/^(latest|\d+\.\d+\.\d+[\w.+-]*)$/, 'a version such as 36.4.3, or latest'),
    meaning: 'A release of `ghul.compiler`, or `latest`.'
  },
  runtimeDll: {
    input: 'runtime-dll',
    flag: '--runtime-dll <file>',
    variable: 'GHUL_RUNTIME_DLL',
    type: types.existingFile,
    meaning:
      "The `ghul-runtime.dll` to run programs with. By default `GHUL_RUNTIME_DLL`, else the configuration's, else the one beside the compiler."
  },
  host: {
    input: 'host',
    flag: null,
    variable: 'HOST',
    type: types.sourced,
    meaning: 'The command that launches a compiler dll. By default `HOST`, else `dotnet`.'
  },
  target: {
    input: 'target',
    flag: null,
    variable: 'TARGET',
    type: types.sourced,
    meaning: "The command that launches a test's binary. By default `TARGET`, else `dotnet`."
  },
  references: {
    input: 'references',
    flag: '--references <mode>',
    default: 'auto',
    type: types.oneOf('auto', 'minimal', 'all', 'none'),
    meaning: 'The assemblies that tests compile against, which is `auto`, `minimal`, `all` or `none`.'
  },
  ildasm: {
    input: 'ildasm',
    flag: '--ildasm <file>',
    variable: 'GHUL_TEST_ILDASM',
    type: types.existingFile,
    meaning:
      "The disassembler for IL snapshots. By default `GHUL_TEST_ILDASM`, else the configuration's, else fetched when a test needs it."
  },
  dotnetVersion: {
    input: 'dotnet-version',
    flag: '--dotnet-version <version>',
    type: types.matching(
      /^\d+(\.x|\.\d+(\.(x|\dxx|\d{3}(-[\w.]+)?))?)?$/,
      'a version such as 10.0, 10.0.x, 10.0.4xx or 10.0.401'
    ),
    meaning: 'The .NET SDK, such as `10.0` or `10.0.401`. By default, what `global.json` and the compiler need.'
  },
  dotnetFeed: {
    input: 'dotnet-feed',
    flag: '--dotnet-feed <url>',
    type: types.address(/^https?:\/\/\S+$/, 'an http or https address'),
    meaning: "Where to download an SDK from. By default, Microsoft's feed."
  },
  pins: {
    input: 'versions',
    flag: '--pin <name@tag>',
    type: types.list,
    meaning:
      "The release of `ghul-llvm` or of a library to fetch, such as `ghul-runtime@v1.2.3`. By default, that of the projects' package, else the highest."
  },
  releasesUrl: {
    input: 'releases-url',
    flag: '--releases-url <url>',
    default: 'https://github.com/ghul-lang',
    type: types.required(types.address(/^(https?|file):\/\/\S+$/, 'an http, https or file address')),
    meaning: 'Where `ghul-llvm` and the libraries are fetched from.'
  }
} satisfies Record<string, Option>

const SPEED = {
  noServers: {
    input: 'compiler-server',
    flag: '--compiler-server <when>',
    default: 'auto',
    type: types.sourceIfFalse,
    meaning: 'Whether to keep the compiler alive between builds, which is `auto` for wherever it can serve, or `false`.'
  },
  precompile: {
    input: 'precompile',
    flag: '--precompile <when>',
    default: 'auto',
    type: types.oneOf('auto', 'true', 'false'),
    meaning: 'Whether to precompile the compiler, which is `true`, `false`, or `auto` for when the selection repays it.'
  },
  useCache: {
    input: 'cache',
    flag: null,
    default: 'true',
    type: types.boolean,
    meaning: 'Keep downloads and the precompiled compiler in the Actions cache.'
  }
} satisfies Record<string, Option>

const REPORTS = {
  checkName: {
    input: 'check-name',
    flag: null,
    default: DEFAULT_CHECK_NAME,
    type: types.required(types.string),
    meaning: 'Names the summary, the check run and the capture pull request. Give each suite its own.'
  },
  comment: {
    input: 'comment',
    flag: null,
    default: 'false',
    type: types.boolean,
    meaning: 'Keep one comment with the results on the pull request.'
  },
  upload: {
    input: 'upload',
    flag: null,
    default: 'auto',
    type: types.oneOf('auto', 'true', 'false'),
    meaning:
      'Whether to upload the report folder and the page as artifacts, which is `true`, `false`, or `auto` for a shard or a run that fails.'
  },
  reportDir: {
    input: 'report-dir',
    flag: '--report-dir <folder>',
    type: types.absolutePath,
    meaning:
      'Where to write `report.html`, `report.json`, `junit.xml`, `summary.md`, `timings.json` and `expectations.patch`. By default, a temporary folder.'
  },
  quiet: {
    input: null,
    flag: '-q, --quiet',
    type: types.boolean,
    meaning: 'Print only each group of failures, with the commands to rerun and to accept it, and the verdict.'
  },
  verbose: { input: null, flag: '--verbose', type: types.boolean, meaning: 'Print each command as it is run.' },
  json: {
    input: null,
    flag: '--json',
    type: types.boolean,
    meaning: 'Print `report.json` on stdout, and everything else on stderr.'
  },
  matrix: {
    input: 'matrix',
    flag: null,
    default: '${{ toJSON(matrix) }}',
    type: types.string,
    meaning: 'Tells the legs of a matrix apart in the names of artifacts.'
  },
  token: {
    input: 'token',
    flag: null,
    default: '${{ github.token }}',
    type: types.string,
    meaning: 'The token for check runs, comments, pull requests and commits. With an empty one, no API call is made.'
  },
  redact: {
    input: 'redact',
    flag: null,
    type: types.list,
    meaning: 'Values to hide in everything that the action writes or sends.'
  }
} satisfies Record<string, Option>

const ACCEPTING = {
  capture: {
    input: 'capture',
    flag: null,
    default: 'none',
    type: types.oneOf('none', 'files', 'pull-request', 'commit'),
    meaning:
      "What to do with changed snapshots, which is `none`, `files` (rewrite them in the workspace), `pull-request`, or `commit` (to the pull request's own branch)."
  },
  captureLabel: {
    input: 'capture-label',
    flag: null,
    type: types.string,
    meaning: 'A label that commits the changed snapshots to the pull request, once, when someone who may write adds it.'
  },
  captureCheckboxes: {
    input: 'capture-checkboxes',
    flag: null,
    default: 'false',
    type: types.boolean,
    meaning: 'Give each group of changes a box in the comment. On `issue_comment`, commit the groups that were ticked.'
  }
} satisfies Record<string, Option>

const SHARDS = {
  shard: {
    input: 'shard',
    flag: '--shard <i/n>',
    type: types.shard,
    meaning: 'Run one part of the selection, such as `2/6`.'
  },
  timingsFile: {
    input: 'timings',
    flag: '--timings <file>',
    type: types.absolutePath,
    meaning:
      "An earlier report folder's `timings.json`, by which to deal shards and order tests. It need not exist yet."
  },
  mergeShards: {
    input: 'merge-shards',
    flag: null,
    default: 'false',
    type: types.boolean,
    meaning:
      "Fetch this run's shards of this `check-name`, and give one verdict on them. Runs no test and needs no .NET."
  },
  mergeReports: {
    input: 'merge-reports',
    flag: null,
    type: types.list,
    meaning: 'As `merge-shards`, for report folders that are already on disk. Folders or globs.'
  },
  shardResults: {
    input: 'shard-result',
    flag: null,
    type: types.words,
    meaning: "The `result` of the shards' job, from `needs`. Anything but `success` fails the merge."
  }
} satisfies Record<string, Option>

export const OPTIONS = { ...SELECTION, ...RUNNING, ...TOOLCHAIN, ...SPEED, ...REPORTS, ...ACCEPTING, ...SHARDS }
export type OptionKey = keyof typeof OPTIONS
export type OptionValues = { [Key in OptionKey]: ReturnType<(typeof OPTIONS)[Key]['type']['parse']> }

/** The options by their heading in the help and in the README. */
export const OPTION_SECTIONS: Record<string, Record<string, Option>> = {
  'Which tests': SELECTION,
  Running: RUNNING,
  'The toolchain': TOOLCHAIN,
  Speed: SPEED,
  Reports: REPORTS,
  'Accepting changes': ACCEPTING,
  Shards: SHARDS
}
