import { expect, it } from 'vitest'
import { programCrash, projectCrash } from '../../src/run/crash.js'

const exited = (status: number) => ({ how: 'exited', status }) as const

it.each([0xc00000fd, 0xc0000005, 0x80131623, 0xe0434352, 0x80000003, 134, 139])('status %i is a crash', (status) => {
  expect(programCrash(exited(status), Buffer.alloc(0))).toBe(`exited with status ${status}`)
})

it.each([1, 42, 130, 255, 0xffffffff])("status %i is the program's own", (status) => {
  expect(programCrash(exited(status), Buffer.alloc(0))).toBeUndefined()
})

it('a project whose library is not built has no verdict', () => {
  const output = Buffer.from('EXEC : error : reference assembly not found: lib.dll [a.ghulproj]\n')
  expect(projectCrash(exited(1), output)).toContain('build that project first')
})
