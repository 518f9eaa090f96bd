import path from 'node:path'
import { memoise } from '../../common/collections.js'
import { isFile, isFolder } from '../../common/files.js'
import { ancestors, isWithin, realPath } from '../../common/paths.js'
import type { ReportFolder } from '../../pipeline/report-folder.js'
import { expectedImages } from '../../snapshot/kinds.js'
import { workFile } from '../../suite/case.js'
import { holdsTest } from '../../suite/discover.js'
import { fileKindOf, hasTrait } from '../../suite/file-kinds.js'
import { splitTarget } from '../../suite/names.js'
import { listFilesIn } from '../../suite/test-lists.js'
import { filesBehind } from '../../toolchain/files-behind.js'
import { libraryAliases } from '../../toolchain/libraries.js'
import { type FileChange, FileRecord, namesIn } from './file-record.js'
import { Hints } from './hints.js'
import type { WatchedSuite } from './suite.js'
import { filesNamedIn, settingsFilesAbove } from './toolchain-files.js'

/** A project may have its own. */
const TOOL_SETTINGS = /^(global|dotnet-tools)\.json$/
const LIBRARY_FILE = /\.(ghul|m?js)$|^VERSION$/

/** The files that a suite's results depend on. Every change to them goes to `onChanges`, once. */
export class WatchedFiles {
  private readonly record = new FileRecord(
    (file) => this.isIgnored(file),
    (folder) => this.hints.listen(folder)
  )
  private readonly hints: Hints = new Hints(
    (file) => this.record.concerns(file),
    (paths) => this.compare(paths)
  )
  private readonly toolchain = new Set<string>()
  private readonly reportFiles: Set<string>
  private libraries: string[] = []
  private assemblies = new Set<string>()

  constructor(
    private readonly suite: WatchedSuite,
    report: ReportFolder,
    private readonly onChanges: (changes: FileChange[]) => void
  ) {
    const names = [...report.entries, report.timings].map((file) => path.basename(file))
    this.reportFiles = new Set(
      names.flatMap((name) => [path.join(report.folder, name), path.join(realPath(report.folder), name)])
    )
  }

  /** Compares everything with the disk, or only what is at and below these paths. */
  compare(paths?: string[]): void {
    const changes = paths ? paths.flatMap((each) => this.record.takeChanges(each)) : this.record.takeChanges()
    if (changes.length > 0) this.onChanges(changes)
  }

  /** Records the folders that are searched for tests, and the files that the settings name. */
  includeSettings(): void {
    const { settings, configuration, tests } = this.suite
    const { workingDirectory } = settings
    const { patterns } = this.suite
    const cases = this.suite.casesOf(tests)
    const assemblies = cases.flatMap((test) =>
      test.build.by === 'direct' ? workFile(test, test.build.project.assembly) : []
    )
    this.assemblies = new Set(
      assemblies.flatMap((stem) => [`${stem}.dll`, `${stem}.pdb`, `${stem}.runtimeconfig.json`])
    )
    this.libraries = libraryAliases(configuration).map(([root]) => root)
    const libraryLists = Object.values(configuration.targets).flatMap(({ libraries }) => libraries)
    const named = [
      ...listFilesIn(settings.patterns, workingDirectory),
      ...settingsFilesAbove([workingDirectory, ...new Set(cases.map(({ folder }) => path.dirname(folder)))]),
      ...filesNamedIn(
        [this.suite.names, { ...settings, redactor: undefined, reportDir: undefined, timingsFile: undefined }],
        workingDirectory
      ),
      ...filesNamedIn(configuration, configuration.folder),
      ...this.libraries.flatMap((root) => filesNamedIn(libraryLists, root))
    ]
    this.includeTools(named)
    const searched = patterns.filter((pattern) => !pattern.startsWith('!'))
    this.include([...searched.map((pattern) => startOf(pattern, workingDirectory)), ...this.libraries])
  }

  /** Records the tools that these words of commands start. */
  includeTools(words: string[]): void {
    const files = filesBehind(words, this.suite.settings.workingDirectory)
    for (const file of files) this.toolchain.add(file)
    this.record.include(files)
  }

  include(paths: string[]): void {
    const { root } = this.suite.settings
    // A folder above the checkout may be the whole disk.
    this.record.include(paths.map((each) => (root.startsWith(each) && isWithin(each, root) ? root : each)))
  }

  /** Whether every test depends on a file, which a compiler server may have read when it started. */
  isOfToolchain(file: string): boolean {
    if (this.toolchain.has(file) || TOOL_SETTINGS.test(path.basename(file))) return true
    if (this.libraries.length === 0 || !LIBRARY_FILE.test(path.basename(file))) return false
    const owner = ancestors(file).find((folder) => this.libraries.includes(folder) || holdsTest(folder))
    return this.libraries.includes(owner ?? '')
  }

  close(): void {
    this.hints.close()
  }

  /** Whether the runner, a build or an editor writes this file or folder. */
  private isIgnored(file: string): boolean {
    return this.reportFiles.has(file) || this.assemblies.has(file) || ignoreRuleFor(path.basename(file))(file)
  }
}

/** A rule is found once for each name, because a large suite has thousands of files with the same few names. */
const ignoreRuleFor = memoise((name: string): ((file: string) => boolean) => {
  if (hasTrait(name, 'notWatched') || hasTrait(`${name}/`, 'notSearched')) return () => true
  // Anywhere else, a folder called out or formatted may be a test or its data.
  if (name === 'out') return (file) => isFile(path.join(file, '../ghul-project.json'))
  if (name === 'formatted')
    return (file) => namesIn(path.dirname(file)).some((each) => /^format\..*expected$/.test(each))
  if (name.endsWith('.png')) return (file) => expectedImages(namesIn(path.dirname(file))).includes(name)
  return fileKindOf(name) === 'generated' ? (file) => !isFolder(file) : () => false
})

/** The folder that a pattern's search starts from. It need not exist, and links in it are left as they are. */
function startOf(pattern: string, workingDirectory: string): string {
  const whole = path.resolve(workingDirectory, splitTarget(pattern, workingDirectory).stem)
  return (
    ancestors(whole).find((each) => isFolder(each) || !/[*?[]/.test(path.relative(workingDirectory, each))) ?? whole
  )
}
