import { exitWith } from '../common/exit.js'
import { main } from './main.js'

await exitWith(main)
