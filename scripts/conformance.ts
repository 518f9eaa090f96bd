import * as fs from 'node:fs'
import * as path from 'node:path'
import { Command } from 'commander'
import { setUpDotnet } from '../__tests__/support/dotnet.js'
import { checkConfigurations } from './conformance/configurations.js'
import { checkJobs } from './conformance/jobs.js'
import { checkPublicSuites } from './conformance/public-suites.js'
import { checkSuite } from './conformance/suite.js'
import { finish } from './conformance/tally.js'

const command = new Command('npm run conformance --')
  .description('Runs ghūl suites and configurations through the bundled action, with stand-ins for the compiler.')
  .argument(
    '[folder]',
    'a suite, a folder of ghul-test.json files under any names, or the public suites',
    '../shared/suites'
  )
  .option('--keep-reports <folder>', "where to keep the change sets' report folders")
  .parse()

// npm runs a script in the package's folder, wherever it was called from.
const fromCaller = (file: string) => path.resolve(process.env.INIT_CWD ?? '.', file)
const folder = fromCaller(command.processedArgs[0])
const { keepReports } = command.opts<{ keepReports?: string }>()
if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) command.error(`error: ${folder} is not a folder`)

await setUpDotnet()
const names = fs.readdirSync(folder)
if (names.length > 0 && names.every((name) => name.endsWith('.json'))) {
  await checkConfigurations(folder)
} else {
  console.log('Using the replay compiler: it answers from recorded expectations, and compiles nothing.')
  if (names.some((name) => name.endsWith('.tar.gz'))) {
    await checkPublicSuites(folder, keepReports && fromCaller(keepReports))
    await checkConfigurations(path.join(folder, 'configurations'))
    await checkJobs(path.join(folder, 'configurations'))
  } else {
    await checkSuite(folder, folder)
  }
}
finish()
