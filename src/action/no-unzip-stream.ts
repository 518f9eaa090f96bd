// tsconfig.json bundles this in place of unzip-stream, which @actions/artifact imports. That package unpacks any
// amount, so downloads are left zipped; and it needs `buffers`, which states no licence and so cannot be shipped.
export default {
  Extract(): never {
    throw new Error('Artifacts must be downloaded with skipDecompress.')
  }
}
