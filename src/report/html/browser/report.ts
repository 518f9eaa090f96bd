import type { PageChange, PageData, PageImages, PageTest } from '../data.js'

function read(id: string): unknown {
  return JSON.parse(document.getElementById(id)?.textContent ?? '')
}

export const report = read('data') as PageData

let images: PageImages | undefined

export function imageUrl(hash: string): string | undefined {
  images ??= read('images') as PageImages
  const encoded = images[hash]
  return encoded && `data:image/png;base64,${encoded}`
}

export function testsOf({ tests }: { tests: number[] }): PageTest[] {
  return tests.flatMap((index) => report.tests[index] ?? [])
}

const changesByTest = new Map<PageTest, PageChange[]>()
for (const change of report.groups.flatMap((group) => group.changes)) {
  for (const test of testsOf(change)) {
    const changes = changesByTest.get(test)
    if (changes) changes.push(change)
    else changesByTest.set(test, [change])
  }
}

export function changesIn(test: PageTest): PageChange[] {
  return changesByTest.get(test) ?? []
}

export function isFailed({ status }: PageTest): boolean {
  return status === 'failed' || status === 'flaky'
}

export function fileUrl(file: string, line?: number): string | undefined {
  const anchor = line === undefined ? '' : `#L${line}`
  return report.filesUrl && report.filesUrl + file.split('/').map(encodeURIComponent).join('/') + anchor
}
