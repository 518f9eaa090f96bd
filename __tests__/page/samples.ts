import { Redactor } from '../../src/common/redactor.js'
import { ContentStore } from '../../src/model/content-store.js'
import type { DiagnosticChange } from '../../src/model/failure.js'
import type { RenderInput } from '../../src/report/markdown/summary.js'
import { crash, differs, newWarning, reportOf, result, reworded, skipped } from '../report/reports.js'
import { scratch } from '../support/scratch.js'
import { pageOf } from './browser.js'
import { imageDiffers, inputOf, picture } from './reports.js'

export function imagesPage(): string {
  const store = new ContentStore(scratch(), new Redactor({}))
  const line = Array.from({ length: 1920 }, (_, x) => 500 * 1920 + x)
  const pairs = {
    line: [picture(1920, 1080), picture(1920, 1080, ...line, 900 * 1920 + 1000)],
    dots: [picture(4, 2), picture(4, 2, 1, 6)],
    taller: [picture(4, 2), picture(4, 3)],
    narrow: [picture(20, 3000), picture(20, 3000, 30_010)]
  }
  const tests = Object.entries(pairs).map(([name, [expected, actual]]) =>
    result(`t/${name}`, imageDiffers(store.put(expected), store.put(actual)))
  )
  tests.push(result('t/lost', imageDiffers(store.put(picture(4, 2)), 'f'.repeat(64))))
  return pageOf(reportOf(tests), store)
}

const IN_LIBRARY: DiagnosticChange = {
  change: 'new',
  location: { path: 'warn.expected', line: 1 },
  after: { position: 'lib/list.ghul: 41,5..41,9', message: 'shadows a field' }
}

/** A run that ended badly, with something in every section of its outline. */
export function troubledRun(): RenderInput {
  const stack = Array.from({ length: 60 }, (_, index) => `   at Compiler.visit${index}()`).join('\n')
  const tests = [
    result('t/fine'),
    result('t/crashes', crash(stack)),
    result('t/tab', differs(['@@ -1,1 +1,1 @@', '-a\tb', '+a    b'])),
    result('t/library', differs([], 'warn.expected', [IN_LIBRARY])),
    ...['t/one', 'u/two'].flatMap((name) =>
      (['dotnet', 'wasm'] as const).map((target) => ({ ...result(name, reworded('no name', 'no symbol')), target }))
    ),
    result('t/warns', newWarning('unused')),
    skipped('t/off', 'it waits for generics'),
    skipped('t/late', 'the run was cancelled'),
    { ...skipped('t/known', 'known failure: no tail calls'), knownFailure: true }
  ]
  const report = reportOf(tests, {
    problems: ['Shard 2/2 is missing.', 'The SDK could not be installed.\nIts archive is damaged.'],
    warnings: ['The head of the pull request was not tested.'],
    toolchain: [{ name: 'Compiler', value: '36.4.3', reason: 'pinned by the manifest' }]
  })
  const leftOut = [{ count: 7, reason: 'left out by the tag slow' }]
  const input = inputOf({ ...report, selection: { ...report.selection, total: 20, leftOut } })
  const pullRequest = { number: 8, url: 'http://github.localhost/ghul/sample/pull/8' }
  return {
    ...input,
    acceptance: { ...input.acceptance, hasPatch: true, label: 'accept', pullRequest },
    links: { folder: 'http://github.localhost/ghul/sample/actions/runs/1/artifacts/2' },
    notices: ['The comment was not posted. Give the job `pull-requests: write`.']
  }
}
