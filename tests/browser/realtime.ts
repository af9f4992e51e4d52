import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { type Fields, float, integer, nested, text } from "../../www/live/protobuf.ts";

/** 07:55 in the village, on the day of its trip. */
export const MORNING = Date.parse("2024-03-06T07:55+01:00");

const trip = (id: string, ...more: Fields[]) => nested(1, text(1, id), ...more);
const phrase = (tag: number, words: string) => nested(tag, nested(1, text(1, words)));

export const late = (id: string, minutes: number) =>
  nested(3, trip(id), nested(2, integer(1, 1), nested(3, integer(1, minutes * 60))));
export const cancelled = (id: string) => nested(3, trip(id, integer(4, 3)));
export const skipped = (id: string, call: number) =>
  nested(3, trip(id), nested(2, integer(1, call), integer(5, 1)));
export const closed = (line: string, header: string) =>
  nested(5, nested(5, text(2, line)), integer(7, 1), phrase(10, header));
export const seen = (id: string, lat: number, lon: number) =>
  nested(4, trip(id), nested(2, float(1, lat), float(2, lon), float(3, 45)));
export const alert = (line: string, header: string, description: string) =>
  nested(5, nested(5, text(2, line)), phrase(10, header), phrase(11, description));

export function message(entities: Fields[], madeAt = MORNING): Buffer {
  const header = nested(1, text(1, "2.0"), integer(3, madeAt / 1000));
  const body = entities.map((entity, index) => nested(2, text(1, `${index}`), entity));
  return Buffer.from([header, ...body].flat());
}

/** An agency's live feed, on a port of its own and so on another origin than the site. */
export class Agency {
  answer: (response: ServerResponse) => void = () => undefined;
  allowsOtherSites = true;
  requests = 0;
  url = "";

  private readonly server = createServer((_, response) => {
    this.requests++;
    if (this.allowsOtherSites) response.setHeader("access-control-allow-origin", "*");
    this.answer(response);
  });

  async start(): Promise<void> {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/live.pb`;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }

  send(body: Buffer | string): void {
    this.answer = (response) => response.end(body);
  }
}
