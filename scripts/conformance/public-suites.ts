import { execFileSync } from 'node:child_process'
import * as path from 'node:path'
import { scratch, snapshot } from '../../__tests__/support/scratch.js'
import { parseDiagnostic } from '../../src/snapshot/diagnostics.js'
import { checkChangeSet } from './change-set.js'
import { checkSuite } from './suite.js'
import { check, section } from './tally.js'

const CHANGE_SETS = { 'change-related-locations': 54, 'change-reworded-messages': 25 }

/** Unpacks the archives of the compiler's and the examples' suites, and checks the figures known for them. */
export async function checkPublicSuites(archives: string, keptReports?: string): Promise<void> {
  const unpacked = scratch()
  const at = (folder: string) => path.join(unpacked, folder)
  for (const name of ['compiler-2026', 'compiler-2024', 'examples-2026', ...Object.keys(CHANGE_SETS)]) {
    execFileSync('tar', ['-xzf', `${name}.tar.gz`, '-C', unpacked], { cwd: archives })
  }

  const current = at('compiler-2026/integration-tests')
  await checkSuite('compiler-2026', current, { total: 1545, passed: 1537 })
  await checkSuite('compiler-2026, tags: smoke', current, { total: 82, tags: 'smoke' })
  await checkSuite('compiler-2024', at('compiler-2024/integration-tests'), { total: 589, passed: 583 })
  await section('MSBuild suites', () =>
    checkDiagnostics(['compiler-2026/cross-assembly-tests', 'examples-2026'].map(at))
  )
  for (const [name, failures] of Object.entries(CHANGE_SETS)) {
    await section(name, () =>
      checkChangeSet(at(name), failures, keptReports ? path.join(keptReports, name) : scratch())
    )
  }
}

function checkDiagnostics(suites: string[]): void {
  const lines = suites
    .flatMap((suite) => Object.entries(snapshot(suite)))
    .filter(([name]) => /\/(err|warn)\.expected$/.test(name))
    .flatMap(([, text]) => text.split('\n').filter((line) => line.trim()))
  const unplaced = lines.filter((line) => {
    const { span } = parseDiagnostic(line)
    return !(span?.file.endsWith('.ghul') && span.line > 0 && span.column > 0)
  })
  check('they hold diagnostics', lines.length > 0, true)
  check(`all ${lines.length} parse to a file, line and column`, unplaced, [])
}
