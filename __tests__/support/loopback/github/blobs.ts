import { notFound, refuse, type Call, type Endpoints } from './endpoint.js'

export const blobEndpoints: Endpoints = {
  'GET /git/blobs/{file_sha}': ({ repository, subject: sha }) => {
    if (!repository.has(sha, 'blob')) notFound()
    const bytes = repository.bytes(['cat-file', 'blob', sha])
    // GitHub wraps its base64, so a client that compares the text undecoded must fail here too.
    const content = bytes.toString('base64').replace(/.{1,60}/g, '$&\n')
    return { status: 200, body: { sha, size: bytes.length, encoding: 'base64', content } }
  },

  'POST /git/blobs': ({ repository, body }: Call<{ content: string; encoding?: string }>) => {
    const { content, encoding = 'utf-8' } = body
    if (encoding !== 'utf-8' && encoding !== 'base64') refuse(422, "encoding must be 'utf-8' or 'base64'")
    return { status: 201, body: { sha: repository.writeBlob(Buffer.from(content, encoding)) } }
  }
}
