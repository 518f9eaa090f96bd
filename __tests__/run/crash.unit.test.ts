import { expect, it } from 'vitest'
import { compilerCrash, programCrash, projectCrash } from '../../src/attempt/crash.js'
import { LAUNCHERS } from '../../src/launch/launchers.js'

const exited = (status: number) => ({ how: 'exited', status }) as const

it.each([0xc00000fd, 0xc0000005, 0x80131623, 0xe0434352, 0x80000003, 0x80008096, 127, 134, 139])(
  'status %i is a crash',
  (status) => {
    expect(programCrash(exited(status), Buffer.alloc(0))).toBe(`exited with status ${status}`)
  }
)

it.each([1, 42, 130, 255, 0xffffffff])("status %i is the program's own", (status) => {
  expect(programCrash(exited(status), Buffer.alloc(0))).toBeUndefined()
})

it('a project whose library is not built has crashed', () => {
  const output = Buffer.from('EXEC : error : reference assembly not found: lib.dll [a.ghulproj]\n')
  expect(projectCrash(exited(1), output)).toContain('build that project first')
})

it('so has one that NuGet could not restore', () => {
  const output = Buffer.from('/sdk/NuGet.targets(114,5): error : Unable to load the service index [a.ghulproj]\n')
  expect(projectCrash(exited(1), output)).toBe('failed with no error from the compiler')
})

it('so has a compiler that lacks its references', () => {
  const output = Buffer.from('error: reference assemblies not found: a.dll, b.dll\n!!! failed !!!\n')
  expect(compilerCrash(exited(1), output, 'crash')).toContain('lacks a referenced assembly')
})

it('a program that .NET could not start has crashed', () => {
  const stderr = 'You must install or update .NET to run this application.\n'
  expect(LAUNCHERS.dotnet.failedToStart?.(stderr)).toBe('could not be started by .NET')
})
