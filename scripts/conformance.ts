import * as fs from 'node:fs'
import * as path from 'node:path'
import { Command } from 'commander'
import { setUpDotnet } from '../__tests__/support/dotnet.js'
import { checkPublicSuites } from './conformance/public-suites.js'
import { checkSuite } from './conformance/suite.js'
import { finish } from './conformance/tally.js'

const command = new Command('npm run conformance --')
  .description('Runs ghūl suites through the bundled action, with a compiler that replays their expectations.')
  .argument('<folder>', 'a suite, or a folder that holds the archives of the public suites')
  .option('--keep-reports <folder>', "where to keep the change sets' report folders")
  .parse()

// npm runs a script in the package's folder, wherever it was called from.
const fromCaller = (file: string) => path.resolve(process.env.INIT_CWD ?? '.', file)
const folder = fromCaller(command.processedArgs[0])
const { keepReports } = command.opts<{ keepReports?: string }>()
if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) command.error(`error: ${folder} is not a folder`)

await setUpDotnet()
console.log('Using the replay compiler: it answers from recorded expectations, and compiles nothing.')
if (fs.readdirSync(folder).some((name) => name.endsWith('.tar.gz'))) {
  await checkPublicSuites(folder, keepReports && fromCaller(keepReports))
} else {
  await checkSuite(folder, folder)
}
finish()
