import type { PageChange, PageData, PageImages, PageTest } from '../data.js'

function read(id: string): unknown {
  return JSON.parse(document.getElementById(id)?.textContent ?? '')
}

export const report = read('data') as PageData

/** How many tests have each status that occurs. */
export const totals = Object.entries(report.totals).filter(([, amount]) => amount > 0)

let images: PageImages | undefined

export function imageUrl(hash: string): string | undefined {
  images ??= read('images') as PageImages
  const encoded = images[hash]
  return encoded && `data:image/png;base64,${encoded}`
}

export function testsOf({ tests }: { tests: number[] }): PageTest[] {
  return tests.flatMap((index) => report.tests[index] ?? [])
}

const changes = report.groups.flatMap((group) => group.changes)
const testChanges = changes.flatMap((change) => testsOf(change).map((test) => ({ test, change })))
const changesByTest = Map.groupBy(testChanges, ({ test }) => test)

export function changesIn(test: PageTest): PageChange[] {
  return changesByTest.get(test)?.map(({ change }) => change) ?? []
}

export function isFailed({ status }: PageTest): boolean {
  return status === 'failed' || status === 'flaky'
}

export function fileUrl(file: string, line?: number): string | undefined {
  const anchor = line === undefined ? '' : `#L${line}`
  return report.filesUrl && report.filesUrl + file.split('/').map(encodeURIComponent).join('/') + anchor
}
