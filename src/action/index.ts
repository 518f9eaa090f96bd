import { exitWith } from '../common/entry-point.js'
import { main } from './main.js'

await exitWith(main)
