import * as fs from 'node:fs'
import * as path from 'node:path'
import { expect, it } from 'vitest'
import { sha256 } from '../../src/common/hash.js'
import { MIB } from '../../src/common/read-file.js'
import { Redactor } from '../../src/common/redactor.js'
import { newArtifactName } from '../../src/pipeline/artifact-names.js'
import { mergeFolders } from '../../src/pipeline/merge-folders.js'
import { unzip } from '../../src/pipeline/read-report.js'
import { ReportFolder } from '../../src/pipeline/report-folder.js'
import { crash, downloaded, differs, reportOf, result, shardOf } from '../report/reports.js'
import { scratch, snapshot, writeFiles } from '../support/scratch.js'
import { zipOf } from './support.js'

async function unpacked(zip: Buffer, mostBytes?: number) {
  const folder = scratch({ zip })
  const outcome = await unzip(path.join(folder, 'zip'), path.join(folder, 'in/side'), mostBytes).catch(String)
  fs.rmSync(path.join(folder, 'zip'))
  return { outcome, files: snapshot(folder) }
}

const renamed = (zip: Buffer, from: string, to: string) =>
  Buffer.from(zip.toString('latin1').replaceAll(from, to), 'latin1')

it('unpacks files, and a link as a plain file', async () => {
  expect(await unpacked(await zipOf({ 'a/b': '../..', c: '' }, { mode: 0o120777 }))).toEqual({
    outcome: 5,
    files: { 'in/side/a/b': '../..', 'in/side/c': '' }
  })
})

it.each(['../../name', '/root/name', '..\\..\\name', 'C:/ab/name', 'name:other'])(
  'unpacks nothing of an archive that holds %s',
  async (name) => {
    const zip = renamed(await zipOf({ first: '', PLACEHOLDR: 'x' }), 'PLACEHOLDR', name)
    expect(await unpacked(zip)).toEqual({ outcome: expect.stringContaining('cannot be unpacked'), files: {} })
  }
)

it('unpacks no more than the limit, even when an archive lies about its size', async () => {
  const zip = await zipOf({ zeros: Buffer.alloc(3 * MIB) })
  expect(await unpacked(zip, MIB)).toEqual({ outcome: expect.stringContaining('3 MiB is over the limit'), files: {} })
  zip.writeUInt32LE(10, zip.indexOf('PK\x01\x02') + 24)
  const { outcome, files } = await unpacked(zip, MIB)
  expect(outcome).toContain('too many bytes')
  expect(Object.values(files).join('').length).toBeLessThanOrEqual(10)
})

it('lets no entry replace another', async () => {
  const zip = renamed(await zipOf({ first: 'a', other: 'b' }), 'other', 'first')
  expect((await unpacked(zip)).outcome).toContain('EEXIST')
})

const merge = (workingDirectory: string, target = new ReportFolder(scratch(), new Redactor({}))) =>
  mergeFolders({ patterns: ['.'], workingDirectory, commits: [] }, target)

const pictured = (expected: string, actual: string) =>
  reportOf([result('t/a', Object.assign(differs([], 'a.png.expected'), { images: { expected, actual } }))])

it('carries images through a merge, and nothing that the report does not name', async () => {
  const [expected = '', actual = '', stray = ''] = ['old', 'new', 'stray'].map(sha256)
  const folder = downloaded({ a: pictured(expected, actual) })
  writeFiles(path.join(folder, 'a/snapshot-content'), { [expected]: 'old', [actual]: 'new', [stray]: 'stray' })
  const target = new ReportFolder(scratch(), new Redactor({}))
  await merge(folder, target)
  expect(snapshot(target.store.folder)).toEqual({ [expected]: 'old', [actual]: 'new' })
})

it('refuses a report, a snapshot or a merge that is too large, by its size alone', async () => {
  const hash = 'a'.repeat(64)
  const folder = downloaded({ a: reportOf([]), b: '', c: pictured(hash, hash) })
  writeFiles(folder, { [`c/snapshot-content/${hash}`]: '' })
  for (const file of ['b/report.json', `c/snapshot-content/${hash}`])
    fs.truncateSync(path.join(folder, file), 129 * MIB)
  expect((await merge(folder)).problems).toEqual([
    expect.stringContaining('b/report.json: 129 MiB is over the limit of 128 MiB'),
    expect.stringContaining('A snapshot of c/report.json: 129 MiB')
  ])
  fs.truncateSync(path.join(folder, 'a/report.json'), 128 * MIB)
  await expect(merge(folder)).rejects.toThrow('is over the limit of 256 MiB')
})

it("merges a download of all of a run's artifacts, with or without reports uploaded by hand", async () => {
  const report = shardOf([result('t/a')], 1, 1, { attempt: 2 })
  const upload = { checkName: 'tests', leg: '', step: 's', attempt: 1, isMerged: false }
  const own = {
    [newArtifactName({ ...upload, shard: report.shard, attempt: 2 })]: report,
    [newArtifactName({ ...upload, isMerged: true })]: reportOf([result('t/a', crash())], { attempt: 1 })
  }
  for (const reports of [own, { ...own, 'report-1': report }]) {
    const warnings = [expect.stringContaining(`Left out ${Object.keys(reports).length - 1} report`)]
    expect(await merge(downloaded(reports))).toMatchObject({ problems: [], tests: report.tests, warnings })
  }
})
