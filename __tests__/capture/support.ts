import * as fs from 'node:fs'
import * as path from 'node:path'
import { Redactor } from '../../src/common/redactor.js'
import { ContentStore } from '../../src/model/content-store.js'
import { hashPaths, type Report, type TestResult } from '../../src/model/report.js'
import { runCli } from '../support/run-cli.js'
import { git, scratch, snapshot, writeFiles } from '../support/scratch.js'
import { SCRIPTED_ENV } from '../support/scripted.js'

export const SUITE = 'integration-tests'

export function ghulTest(folder: string, args: string[] = [], input?: string) {
  return runCli(folder, args, { env: SCRIPTED_ENV, input })
}

/** The expectations below a folder, as `snapshot` reads them. */
export function expectationsIn(repository: string, folder = SUITE) {
  const files = Object.entries(snapshot(path.join(repository, folder)))
  return Object.fromEntries(files.filter(([name]) => name.endsWith('.expected')))
}

/** The reasons that `ghul-test capture` printed, by test name. */
export function refusalsIn(stdout: string) {
  return Object.fromEntries([...stdout.matchAll(/^refused [^/]+\/(.+?): (.*)$/gm)].map(([, test, why]) => [test, why]))
}

/** New contents by test path and file name. Null deletes. */
export type Wanted = Record<string, Record<string, string | Buffer | null>>

/** A report folder for `merge-reports`, as if a run in `workspace` had wanted these files. It takes no compiler. */
export function reportWanting(workspace: string, wanted: Wanted, tamper?: (report: Report) => void) {
  const folder = scratch()
  const store = new ContentStore(folder, new Redactor({}))
  const tests = Object.entries(wanted).map(([test, files]) => resultWanting(workspace, test, files, store))
  const report: Report = {
    version: 1,
    commit: git(workspace, 'rev-parse', 'HEAD'),
    selection: {
      workingDirectory: '.',
      options: [],
      patterns: [SUITE],
      filters: [],
      total: tests.length,
      pathsHash: hashPaths(tests)
    },
    toolchain: [],
    durationMs: 1,
    cancelled: false,
    problems: [],
    warnings: [],
    tests
  }
  tamper?.(report)
  writeFiles(folder, { 'report.json': JSON.stringify(report) })
  return folder
}

function resultWanting(workspace: string, test: string, files: Wanted[string], store: ContentStore): TestResult {
  const result = { path: test, suite: SUITE, durationMs: 1 }
  const entries = Object.entries(files)
  if (entries.length === 0) return { ...result, status: 'passed', failures: [] }
  const changes = entries.map(([file, content]) => {
    const saved = path.join(workspace, test, file)
    const exists = fs.statSync(saved, { throwIfNoEntry: false })?.isFile()
    const before = exists ? store.put(fs.readFileSync(saved)) : null
    return { file, before, after: content === null ? null : store.put(Buffer.from(content)), executable: false }
  })
  return {
    ...result,
    status: 'failed',
    failures: entries.map(([file, content]) => ({
      kind: 'snapshot',
      location: { path: `${test}/test.ghul`, line: 1 },
      file,
      diff: typeof content === 'string' ? content.split('\n', 40).map((line) => `+${line}`) : [],
      notes: [],
      findings: []
    })),
    proposal: { changes, linkedSources: [], linkedExpectations: [], age: 'established' }
  }
}

/** The groups that a run's report.json lists: all, or those of one test of the suite. */
export function groupsOf({ reportDir }: { reportDir: string }, name?: string) {
  const text = fs.readFileSync(path.join(reportDir, 'report.json'), 'utf8')
  const groups: { id: string; title: string; tests: string[] }[] = JSON.parse(text).groups
  return groups.filter(({ tests }) => name === undefined || tests.includes(`${SUITE}/${name}`))
}

export const idOf = (run: { reportDir: string }, name: string) => groupsOf(run, name)[0]?.id ?? `no group for ${name}`
