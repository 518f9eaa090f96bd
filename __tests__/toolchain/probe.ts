import * as fs from 'node:fs'
import { assemble } from '../support/il.js'
import type { Files } from '../support/scratch.js'
import { SCRIPTED_COMPILER } from '../support/scripted.js'
import { runtimeConfig } from './fixtures.js'

const set = 'call void [System.Runtime]System.Environment::SetEnvironmentVariable(string, string)'
const PROCESS = '[System.Diagnostics.Process]System.Diagnostics.Process'
const ASSEMBLY = '[System.Runtime]System.Reflection.Assembly'

/**
 * A publish folder with a real .NET program, small enough to precompile at once. It sets PROBE_DLL to its own path
 * and PROBE_SERVER_GC to its GC's mode, then starts the scripted compiler. Like the real one, it asks for server GC.
 */
export function probeCompiler(): Files {
  const dll = assemble(`
.assembly extern System.Runtime { .publickeytoken = (B0 3F 5F 7F 11 D5 0A 3A) }
.assembly extern System.Diagnostics.Process { .publickeytoken = (B0 3F 5F 7F 11 D5 0A 3A) }
.assembly ghul {}
.class Probe extends [System.Runtime]System.Object {
  .method static int32 Main(string[] args) {
    .entrypoint
    ldstr "PROBE_DLL"
    call class ${ASSEMBLY} ${ASSEMBLY}::GetEntryAssembly()
    callvirt instance string ${ASSEMBLY}::get_Location()
    ${set}
    ldstr "PROBE_SERVER_GC"
    call bool [System.Runtime]System.Runtime.GCSettings::get_IsServerGC()
    call string [System.Runtime]System.Convert::ToString(bool)
    ${set}
    ldstr ${JSON.stringify(process.execPath)}
    ldstr ${JSON.stringify(`"${SCRIPTED_COMPILER}" test.ghul -o binary.exe`)}
    call class ${PROCESS} ${PROCESS}::Start(string, string)
    dup
    callvirt instance void ${PROCESS}::WaitForExit()
    callvirt instance int32 ${PROCESS}::get_ExitCode()
    ret
  }
}`)
  return {
    'ghul.dll': fs.readFileSync(dll),
    ...runtimeConfig('10.0.0', { configProperties: { 'System.GC.Server': true } })
  }
}
