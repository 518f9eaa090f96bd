import fs from 'node:fs'
import { RUNTIME_DLL } from '../suite/artifacts.js'
import { workFile } from '../suite/case.js'
import type { Launcher } from './launcher.js'

const HOST_FAILURE =
  /^(You must install or update \.NET|A fatal error was encountered|The application to execute does not exist|Invalid runtimeconfig\.json|Failed to create CoreCLR)/m

export const dotnetLauncher: Launcher = {
  extensions: { compiler: '.exe', cliProgram: '.exe', cliLibrary: '.dll' },
  needs: () => ({ dotnet: true, host: 'dotnet' }),
  prepare: ({ test, tools }, binary) => {
    if (tools.runtimeDll !== undefined) linkRuntime(tools.runtimeDll, workFile(test, RUNTIME_DLL))
    return [...tools.host.command, binary]
  },
  failedToStart: (stderr) => (HOST_FAILURE.test(stderr) ? 'could not be started by .NET' : undefined)
}

/** Puts the runtime library where .NET looks for it: beside the binary. */
function linkRuntime(runtimeDll: string, link: string): void {
  if (fs.existsSync(link)) return
  try {
    fs.symlinkSync(runtimeDll, link)
  } catch {
    // Windows grants links only to some users.
    fs.copyFileSync(runtimeDll, link)
  }
}
