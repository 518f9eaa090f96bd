import * as path from 'node:path'
import { expect, it } from 'vitest'
import { toolConflicts } from '../../src/report/shared-tools.js'
import { identityOfCommand, identityOfProgram } from '../../src/toolchain/identity.js'
import { runtimeIdentifier } from '../../src/toolchain/set-up-context.js'
import { scratch, type Files } from '../support/scratch.js'
import { RUNTIME_LIBRARY, runtimeCheckout } from '../support/targets.js'
import { HELLO, repositoryWith, run } from '../targets/support.js'

const of = (name: string, files: Files) => identityOfProgram(path.join(scratch(files), name))
const ELF = '\x7fELF\0'

it("a .NET compiler's identity is that of its own assemblies, on any platform", () => {
  const published = { 'ghul.dll': 'a\0', 'helper.dll': 'b\0', 'ghul.runtimeconfig.json': '{}' }
  const identity = of('ghul.dll', published)
  expect(of('ghul', { ...published, ghul: ELF, 'System.Runtime.dll': 'linux', 'ghul.pdb': '' })).toBe(identity)
  expect(of('ghul.exe', { ...published, 'ghul.exe': 'MZ\0', 'coreclr.dll': 'windows' })).toBe(identity)
  expect(of('ghul.dll', { ...published, 'ghul.dll': 'rebuilt\0' })).not.toBe(identity)
  expect(of('ghul.dll', { ...published, 'helper.dll': 'rebuilt\0' })).not.toBe(identity)
})

it("a wasm compiler's identity covers its module, and not its host or its line ends", () => {
  const files = { 'ghul.mjs': 'load\n', 'ghul.wasm': '\0asm1' }
  const identity = of('ghul.mjs', files)
  expect(of('ghul.mjs', { ...files, 'ghul.mjs': 'load\r\n' })).toBe(identity)
  expect(identityOfCommand([process.execPath, path.join(scratch(files), 'ghul.mjs')])).toBe(identity)
  expect(of('ghul.mjs', { ...files, 'ghul.wasm': '\0asm2' })).not.toBe(identity)
})

it("a wrapper script's identity covers the assemblies that it starts, wherever they are", () => {
  const files = { 'ghul.sh': 'exec dotnet "$(dirname "$0")/publish/ghul.dll" "$@"\n', 'publish/ghul.dll': 'a\0' }
  const identity = of('ghul.sh', files)
  expect(of('ghul.sh', { ...files, 'publish/System.Runtime.dll': 'linux', 'ghul.log': '' })).toBe(identity)
  expect(of('ghul.sh', { ...files, 'publish/ghul.dll': 'rebuilt\0' })).not.toBe(identity)
})

it("a native executable's identity names its platform", () => {
  expect(of('ghul', { ghul: ELF })).toMatch(new RegExp(`^\\w+ for ${runtimeIdentifier()}$`))
  expect(of('ghul', { ghul: `${ELF}rebuilt` })).not.toBe(of('ghul', { ghul: ELF }))
})

it("a library's identity follows its sources, and not its place or its line ends", async () => {
  const identities = async (root: string, source: string) => {
    const keys = { build_targets: ['wasm'], targets: { wasm: { libraries: [{ ...RUNTIME_LIBRARY, root }] } } }
    const files = { ...runtimeCheckout('scripted', root), [`${root}/ghul-core/src/more.ghul`]: source }
    const { report } = await run(repositoryWith(keys, { a: HELLO }, files))
    return Object.fromEntries(report.toolchain.flatMap(({ name, identity }) => (identity ? [[name, identity]] : [])))
  }
  const first = await identities('here', '// one\n')
  expect(Object.keys(first)).toEqual(['Compiler', 'Library'])
  expect(await identities('far/away', '// one\r\n')).toEqual(first)
  expect((await identities('here', '// two\n')).Library).not.toBe(first.Library)
})

it('a merge compares native executables only on one platform', () => {
  const conflicts = (...identities: string[]) =>
    toolConflicts(
      identities.map((identity, index) => ({
        label: `shard ${index + 1}`,
        toolchain: [{ name: 'Compiler', value: 'ghul', reason: 'named by compiler', identity }]
      }))
    )
  expect(conflicts('aa for linux-x64', 'bb for linux-arm64')).toEqual([])
  expect(conflicts('aa for linux-x64', 'bb for linux-x64')).toHaveLength(1)
})
