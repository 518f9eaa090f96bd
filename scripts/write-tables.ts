import * as fs from 'node:fs'
import { README, readmeWithTables } from './tables.js'

fs.writeFileSync(README, await readmeWithTables())
