import type { PageChange, PageData, PageImages, PageTest } from '../data.js'

export function readJson(id: string): unknown {
  return JSON.parse(document.getElementById(id)?.textContent ?? '')
}

export const report = readJson('data') as PageData

/** How many tests have each status that occurs. */
export const totals = Object.entries(report.totals).filter(([, amount]) => amount > 0)

export function statusWords(status: string): string {
  return status === 'known' ? 'known to fail' : status
}

let images: PageImages | undefined

export function imageFile(hash: string): Uint8Array<ArrayBuffer> | undefined {
  images ??= readJson('images') as PageImages
  const encoded = images[hash]
  if (encoded === undefined) return undefined
  const bytes = atob(encoded)
  return new Uint8Array(bytes.length).map((_, index) => bytes.charCodeAt(index))
}

export function testsOf({ tests }: { tests: number[] }): PageTest[] {
  return tests.flatMap((index) => report.tests[index] ?? [])
}

let changesByTest: Map<PageTest, { change: PageChange }[]> | undefined

export function changesIn(test: PageTest): PageChange[] {
  changesByTest ??= Map.groupBy(
    report.groups.flatMap(({ changes }) =>
      changes.flatMap((change) => testsOf(change).map((test) => ({ test, change })))
    ),
    (each) => each.test
  )
  return changesByTest.get(test)?.map(({ change }) => change) ?? []
}

export function isFailed({ status }: PageTest): boolean {
  return status === 'failed' || status === 'flaky'
}

export function fileUrl(file: string, line?: number): string | undefined {
  const anchor = line === undefined ? '' : `#L${line}`
  return report.filesUrl && report.filesUrl + file.split('/').map(encodeURIComponent).join('/') + anchor
}
