// Asks git how it would store a file, by the repository's .gitattributes and configuration.
import fs from 'node:fs'
import path from 'node:path'
import type { Environment } from '../common/environment.js'
import { type Tree, tryGit } from '../common/git.js'
import { describeTermination, runProcess, succeeded } from '../common/process.js'
import type { Redactor } from '../common/redactor.js'

const NAMES = ['filter', 'ident', 'working-tree-encoding', 'text', 'eol'] as const

/** Each is `set`, `unset` or a value, and missing if unspecified. */
export type Attributes = Partial<Record<(typeof NAMES)[number], string>>

/** A checkout, or else a way to read the .gitattributes files of a commit. */
export type AttributeSource = { checkout: string } | { readBlob: (sha: string) => Promise<Buffer> }

export class GitConverter {
  private constructor(
    private readonly repository: string,
    private readonly objects: string,
    private readonly redactor: Redactor
  ) {}

  /** Whatever git writes goes into `scratch`, and the checkout stays as it is. */
  static async open(
    source: AttributeSource,
    tree: Tree,
    files: string[],
    scratch: string,
    redactor: Redactor
  ): Promise<GitConverter> {
    const objects = path.join(scratch, 'objects')
    fs.mkdirSync(objects)
    if ('checkout' in source) return new GitConverter(source.checkout, objects, redactor)
    const converter = new GitConverter(path.join(scratch, 'repository'), objects, redactor)
    fs.mkdirSync(converter.repository)
    await converter.git(['init', '--quiet', '--template='], undefined, {})
    for (const [file, { sha }] of tree) {
      const folder = /^(.*\/)?\.gitattributes$/s.exec(file)
      if (!folder || !files.some((each) => each.startsWith(folder[1] ?? ''))) continue
      const target = path.join(converter.repository, file)
      fs.mkdirSync(path.dirname(target), { recursive: true })
      fs.writeFileSync(target, await source.readBlob(sha))
    }
    return converter
  }

  async attributesOf(files: string[]): Promise<Map<string, Attributes>> {
    // This reads the index, and so needs the checkout's own objects.
    const listing = await this.git(['check-attr', '-z', '--stdin', ...NAMES], Buffer.from(files.join('\0')), {})
    const found = new Map<string, Attributes>()
    for (const [, file = '', name = '', value] of listing.toString().matchAll(/([^\0]*)\0([^\0]*)\0([^\0]*)\0/g)) {
      if (value !== 'unspecified') found.set(file, { ...found.get(file), [name]: value })
    }
    return found
  }

  async hasFilter(name: string): Promise<boolean> {
    const setting = (key: string): Promise<Buffer | undefined> =>
      tryGit(this.repository, 'config', `filter.${name}.${key}`)
    return ((await setting('clean')) ?? (await setting('process'))) !== undefined
  }

  /** What `git add` would store for this content at this path. */
  async clean(file: string, content: Buffer, filter: string | undefined): Promise<Buffer> {
    // Git passes content through a filter that fails, unless the filter is required.
    const required = filter === undefined ? [] : ['-c', `filter.${filter}.required=true`]
    const sha = await this.git(
      [...required, '-c', 'core.safecrlf=false', 'hash-object', '-w', '--stdin', `--path=${file}`],
      content
    )
    return this.git(['cat-file', 'blob', sha.toString().trim()])
  }

  private async git(
    args: string[],
    input?: Buffer,
    env: Environment = { GIT_OBJECT_DIRECTORY: this.objects }
  ): Promise<Buffer> {
    const result = await runProcess(['git', '-c', 'safe.directory=*', ...args], {
      cwd: this.repository,
      env,
      input,
      timeoutSeconds: 120
    })
    if (succeeded(result)) return result.stdout
    throw new Error(
      this.redactor
        .hide(result.stderr)
        .toString()
        .trim()
        .split('\n')
        .at(-1)
        ?.replace(/^fatal: /, '') || `git ${describeTermination(result.termination)}`
    )
  }
}
