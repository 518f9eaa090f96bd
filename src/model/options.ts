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
    meaning: 'Folders or globs to search. `!` excludes, and `@<file>` reads a list.'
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
    meaning: 'The configuration of `ghul-test.json` to use.'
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
    meaning: 'Run only tests that the change can reach.'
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
    meaning: 'A file that lists the tests which are expected to fail.'
  },
  includeDisabled: {
    input: 'include-disabled',
    flag: '--include-disabled',
    default: 'false',
    type: types.boolean,
    meaning: 'Run disabled tests as known failures.'
  },
  list: { input: null, flag: '--list', type: types.boolean, meaning: 'Print the selected tests, and run nothing.' },
  commandsFile: {
    input: 'commands',
    flag: '--commands <file>',
    type: types.string,
    meaning: "Write each test's build command to this file as JSON, and run nothing."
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
    meaning: "How many tests run at once. By default `TEST_PROCESSES`, the configuration's number, or one per CPU."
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
    meaning: 'Stop once this many tests have failed.'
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
    meaning: 'A dll, executable, publish folder, `.nupkg`, `.tar.gz` or command. Overrides `GHUL_TEST_COMPILER`.'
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
    meaning: 'The `ghul-runtime.dll` to run programs with. Overrides `GHUL_RUNTIME_DLL`.'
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
    meaning: 'The assemblies that tests compile against: `auto`, `minimal`, `all` or `none`.'
  },
  ildasm: {
    input: 'ildasm',
    flag: '--ildasm <file>',
    variable: 'GHUL_TEST_ILDASM',
    type: types.existingFile,
    meaning: 'The disassembler for IL snapshots. Overrides `GHUL_TEST_ILDASM`.'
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
    meaning: "A mirror of Microsoft's SDK feed."
  },
  pins: {
    input: 'versions',
    flag: '--pin <name@tag>',
    type: types.list,
    meaning: 'Pins `ghul-llvm` or a library, as in `ghul-runtime@v1.2.3`.'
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
    meaning: 'Keep the compiler alive between builds: `auto` or `false`.'
  },
  precompile: {
    input: 'precompile',
    flag: '--precompile <when>',
    default: 'auto',
    type: types.oneOf('auto', 'true', 'false'),
    meaning: 'Precompile the compiler: `true`, `false`, or `auto` when that saves time.'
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
    meaning: 'Upload the report: `true`, `false`, or `auto` for shards and failed runs.'
  },
  reportDir: {
    input: 'report-dir',
    flag: '--report-dir <folder>',
    type: types.absolutePath,
    meaning: 'Where to write the report. By default, a temporary folder.'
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
    meaning: "The token for GitHub's API. An empty one prevents all calls."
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
      "Where to write new expectations: `none`, `files` (the workspace), `pull-request`, or `commit` (the pull request's branch)."
  },
  captureLabel: {
    input: 'capture-label',
    flag: null,
    type: types.string,
    meaning: 'A label that commits new expectations to the pull request.'
  },
  captureCheckboxes: {
    input: 'capture-checkboxes',
    flag: null,
    default: 'false',
    type: types.boolean,
    meaning: 'Give each group a box in the comment, and commit ticked groups.'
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
    meaning: "An earlier run's `timings.json`, to balance shards and order tests."
  },
  mergeShards: {
    input: 'merge-shards',
    flag: null,
    default: 'false',
    type: types.boolean,
    meaning: "Fetch this run's shards, and give one verdict on them."
  },
  mergeReports: {
    input: 'merge-reports',
    flag: null,
    type: types.list,
    meaning: 'Folders or globs of reports to merge.'
  },
  shardResults: {
    input: 'shard-result',
    flag: null,
    type: types.words,
    meaning: "The `result` of the shards' job, which must be `success`."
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
