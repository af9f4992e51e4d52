import { Fault, messageOf } from "./fault.ts";

/** Told the bytes so far and, if the host has said how many will come, their share. */
type Progress = (bytes: number, percent?: number) => void;

/** Fetches one of the site's own files. The type that the host gives it does not matter. */
export async function fetchFile(
  path: string,
  onProgress?: Progress,
): Promise<Uint8Array<ArrayBuffer>> {
  const unreachable = () => {
    const isLocal = location.protocol === "file:";
    throw new Fault(isLocal ? "needsServer" : "unreachable", { file: path });
  };
  const response = await fetch(path, { cache: "no-cache" }).catch(unreachable);
  if (response.status === 404) throw new Fault("missing", { file: path });
  if (!response.ok) throw new Fault("refused", { file: path, status: response.status });
  const bytes = new Uint8Array(
    await counted(response, onProgress).arrayBuffer().catch(unreachable),
  );
  // Some hosts answer for a missing file with a web page and status 200.
  const start = new TextDecoder().decode(bytes.subarray(0, 256));
  if (start.trimStart().startsWith("<")) throw new Fault("missing", { file: path });
  return bytes;
}

function counted(response: Response, onProgress?: Progress): Response {
  if (!onProgress || !response.body) return response;
  // A file that is unpacked in transit grows past the length that was announced.
  const { headers } = response;
  const total = headers.has("content-encoding") ? 0 : Number(headers.get("content-length"));
  let bytes = 0;
  const counter = new TransformStream<Uint8Array>({
    transform(chunk, onward) {
      bytes += chunk.length;
      onProgress(bytes, total > 0 ? (100 * bytes) / total : undefined);
      onward.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter));
}

export async function fetchWasm(path: string): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await fetchFile(path)).catch(() => {
    throw new Fault("damaged", { file: path });
  });
}

/** Reads a file that the user gave. A dropped folder looks like a file until it is read. */
export async function readFile(file: File, most?: number): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = await (most ? file.slice(0, most) : file).arrayBuffer().catch(() => {
    throw new Fault("unreadable", { file: file.name });
  });
  return new Uint8Array(bytes);
}

export async function fetchJson(file: string): Promise<unknown> {
  return parseJson(await fetchFile(file), file);
}

export function parseJson(bytes: Uint8Array, file: string): unknown {
  // Windows editors save "Unicode" as UTF-16, with a mark.
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0] ?? 0] ?? "utf-8";
  try {
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw new Fault("notJson", { file, cause: messageOf(error) });
  }
}
