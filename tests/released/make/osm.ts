// Writes an OpenStreetMap extract.

import { type Fields, integer, nested, text } from "../../../www/live/protobuf.ts";

type Tags = Record<string, string>;
export type Node = [id: number, lat: number, lon: number, tags?: Tags];
export type Way = [id: number, nodes: number[], tags: Tags];

export function extract(nodes: Node[], ways: Way[]): Buffer {
  const strings = [""];
  const tagged = (tags: Tags) =>
    [Object.keys(tags), Object.values(tags)].flatMap((side, index) =>
      packed(
        2 + index,
        side.map((it) => strings.push(it) - 1),
      ),
    );
  const degrees = (tag: number, value: number) => integer(tag, zigzag(Math.round(value * 1e7)));
  const node = ([id, lat, lon, tags]: Node) =>
    nested(1, integer(1, zigzag(id)), tags ? tagged(tags) : [], degrees(8, lat), degrees(9, lon));
  const way = ([id, nodes, tags]: Way) => {
    const steps = nodes.map((node, index) => zigzag(node - (nodes[index - 1] ?? 0)));
    return nested(3, integer(1, id), tagged(tags), packed(8, steps));
  };
  const groups = [nodes.map(node), ways.map(way)];
  const table = nested(1, ...strings.map((it) => text(1, it)));
  const blocks = groups.map((group) => blob("OSMData", table, nested(2, ...group)));
  return Buffer.from([blob("OSMHeader", text(4, "OsmSchema-V0.6")), ...blocks].flat());
}

const zigzag = (value: number) => (value < 0 ? -2 * value - 1 : 2 * value);
const packed = (tag: number, values: number[]) =>
  nested(tag, ...values.map((value) => integer(1, value).slice(1)));

function blob(kind: string, ...block: Fields[]): Fields {
  const body = nested(1, ...block);
  const heading = [...text(1, kind), ...integer(3, body.length)];
  return [0, 0, 0, heading.length, ...heading, ...body];
}
