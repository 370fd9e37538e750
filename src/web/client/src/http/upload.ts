/** Sends a file as `fetch` would, and reports the share of it that has gone. Only XMLHttpRequest can tell that in every browser. */
export function upload(
  url: string, headers: Record<string, string>, file: Blob, onProgress: (share: number) => void, signal?: AbortSignal,
) {
  return new Promise<Response>((resolve, reject) => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    const abort = () => request.abort();
    request.open('POST', url);
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 1);
    request.onload = () => resolve(new Response(request.responseText || null, { status: request.status, headers: headersOf(request) }));
    request.onloadend = () => {
      signal?.removeEventListener('abort', abort);
      if (request.status === 0) reject(new TypeError('The upload was cut off.'));
    };
    signal?.addEventListener('abort', abort);
    request.send(file);
  });
}

function headersOf(request: XMLHttpRequest): [string, string][] {
  return [...request.getAllResponseHeaders().matchAll(/^([^:\s]+): (.*)$/gm)].map(([, name = '', value = '']) => [name, value]);
}
