import { bundleFolder } from './bundle.js'
import { setUpDotnet } from './dotnet.js'
import { scratch } from './scratch.js'
import { buildStandIn } from './stand-in.js'

export default async function setUp(): Promise<void> {
  process.env.GHUL_TEST_SCRATCH = scratch()
  await setUpDotnet()
  buildStandIn()
  // When vitest is called directly, only a test that starts a bundle waits for one.
  if (process.env.npm_lifecycle_event === 'test') process.env.GHUL_TEST_DIST = bundleFolder()
}
