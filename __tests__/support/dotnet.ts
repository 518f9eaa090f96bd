import { readSettings } from '../../src/model/settings.js'
import { NO_CACHE } from '../../src/toolchain/cache.js'
import { dotnetEnvironment, ensureSdk, type Sdk } from '../../src/toolchain/dotnet.js'
import type { SetUpContext } from '../../src/toolchain/context.js'
import { PROJECT } from './cached-build.js'

/** The product's set-up, pointed at this project. GHUL_TEST_DOTNET_FEED names a mirror of Microsoft's feed. */
export function projectContext(): SetUpContext {
  const inputs: Record<string, string | undefined> = {
    'dotnet-version': '10.0',
    'dotnet-feed': process.env.GHUL_TEST_DOTNET_FEED
  }
  const text = (source: string) => (inputs[source] ? { source, value: inputs[source] } : undefined)
  return {
    settings: readSettings({ text, list: () => [], flag: () => false }, PROJECT, PROJECT),
    log: { info: console.log, warn: console.warn, group: (_, work) => work() },
    cache: NO_CACHE,
    signal: new AbortController().signal
  }
}

/** Finds or installs the SDK that the stand-in needs, and puts it on the PATH of this process and its children. */
export async function setUpDotnet(): Promise<Sdk> {
  const sdk = await ensureSdk(projectContext(), undefined)
  Object.assign(process.env, dotnetEnvironment(sdk))
  return sdk
}
