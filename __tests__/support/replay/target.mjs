/* global process */
const fs = process.getBuiltinModule('node:fs')

// The replay's binary holds the path of its recording.
const recording = fs.readFileSync(process.argv[2], 'utf8')

for (const name of fs.readdirSync(recording)) {
  const read = () => fs.readFileSync(`${recording}/${name}`)
  // A program on Linux prints neither the BOM nor the CRLF that an editor may have saved.
  const text = () =>
    read()
      .toString('latin1')
      .replace(/^\xef\xbb\xbf|\r(?=\n)/g, '')
  if (name === 'run.expected') fs.writeFileSync(1, text(), 'latin1')
  else if (name === 'run.err.expected') fs.writeFileSync(2, text(), 'latin1')
  else if (name === 'run.exit.expected') process.exitCode = Number(text())
  else if (name.endsWith('.png.expected')) fs.writeFileSync(name.replace(/\.expected$/, ''), read())
}
