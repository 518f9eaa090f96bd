import path from 'node:path'
import { groupBy, unique } from '../common/collections.js'
import { SetupError } from '../common/errors.js'
import { isFolder } from '../common/files.js'
import { ancestors, findCheckout, isWithin, realPath, relativePosix, toPosix } from '../common/paths.js'
import { listOf } from '../common/text.js'
import { absoluteGlob, holdsTest, searchScopeOf, testsBelow } from './discover.js'

/** Finds the folders that the lines of one file name. The suite is searched only for a name that is not a test's path. */
export class ListedNames {
  /** What a path may be relative to, in order. */
  private readonly bases: string[]
  private readonly areas: string[]
  private tests?: string[]
  private byLastName?: Map<string, string[]>

  constructor(file: string, workingDirectory: string) {
    const checkout = findCheckout(workingDirectory) ?? workingDirectory
    const aroundFile = ancestors(realPath(path.dirname(file))).filter((folder) => isWithin(checkout, folder))
    this.bases = unique([workingDirectory, ...aroundFile, realPath(path.dirname(file))])
    this.areas = unique([workingDirectory, ...aroundFile.slice(0, 1)])
  }

  /** The folder of every test in the working directory or beside the file, whatever this run selects. */
  allTests(): string[] {
    return (this.tests ??= this.areas.flatMap(testsBelow))
  }

  /**
   * The test, or the folder of tests, that a path leads to, or else those whose path ends in the name and is shortest.
   * Folders that `isPreferred` accepts go first. More than one means that the name is ambiguous.
   */
  foldersCalled(name: string, isPreferred: (folder: string) => boolean = () => true): string[] {
    const paths = this.bases.map((base) => path.resolve(base, name)).filter(isFolder)
    const exact = paths.find((folder) => holdsTest(folder) || testsBelow(folder).length > 0)
    if (exact !== undefined) return [exact]
    const ending = `/${name}`.normalize()
    const alike = this.withLastName(path.posix.basename(ending)).filter((each) =>
      toPosix(each).normalize().endsWith(ending)
    )
    const candidates = alike.some(isPreferred) ? alike.filter(isPreferred) : alike
    const depthOf = (folder: string): number => folder.split(path.sep).length
    return candidates.filter((folder) => depthOf(folder) === Math.min(...candidates.map(depthOf)))
  }

  /** The glob from the first base where it matches a test. */
  globFor(glob: string): string | undefined {
    const anchored = this.bases.map((base) => ({ base, scope: searchScopeOf([glob], base) }))
    const found = anchored.find(({ scope }) => this.allTests().some((folder) => scope.covers(folder)))
    return found && absoluteGlob(glob, found.base)
  }

  private withLastName(name: string): string[] {
    this.byLastName ??= groupBy(
      unique(this.allTests().flatMap((folder) => ancestors(folder))).filter((folder) =>
        this.areas.some((area) => folder !== area && isWithin(area, folder))
      ),
      (folder) => path.basename(folder).normalize()
    )
    return this.byLastName.get(name) ?? []
  }
}

export function isGlob(name: string): boolean {
  return /[*?]|\[.+\]/.test(name)
}

/** The one folder among those that a line may mean. `place` is the file and the line. */
export function onlyFolder(folders: string[], place: string, workingDirectory: string): string | undefined {
  if (folders.length < 2) return folders[0]
  const names = folders.map((folder) => relativePosix(workingDirectory, folder))
  throw new SetupError(`${place}: the name could mean ${listOf(names, 'or')}. Write the whole path.`)
}
