// Just enough of Protocol Buffers to write a GTFS-Realtime message.

/** One or more encoded fields. */
export type Fields = number[];

export function integer(tag: number, value: number): Fields {
  return [...varint(tag * 8), ...varint(value)];
}

export function float(tag: number, value: number): Fields {
  const bytes = new DataView(new ArrayBuffer(4));
  bytes.setFloat32(0, value, true);
  return [...varint(tag * 8 + 5), ...new Uint8Array(bytes.buffer)];
}

export function text(tag: number, value: string): Fields {
  return nested(tag, [...new TextEncoder().encode(value)]);
}

export function nested(tag: number, ...fields: Fields[]): Fields {
  const body = fields.flat();
  return [...varint(tag * 8 + 2), ...varint(body.length), ...body];
}

function varint(value: number): Fields {
  const bytes: Fields = [];
  let rest = BigInt.asUintN(64, BigInt(Math.round(value)));
  for (; rest >= 128n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}
