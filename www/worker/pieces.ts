// Fetches the trips of a large network, and first those that a rider asks about.

import type { Answer, ChosenRide, Planner, Request } from "../../pkg/surehop.js";
import { Fault } from "../lib/fault.ts";
import { fetchFile } from "../lib/files.ts";

const RETRY_MS = 5000;

export class Pieces {
  /** By their number. One that has been added keeps its place, without its bytes. */
  private readonly downloads = new Map<number, Promise<Uint8Array | undefined>>();
  private completion?: Promise<void>;

  constructor(
    private readonly planner: Planner,
    private readonly files: string[],
    /** Hears the share that has come, which is 100 once all is added. */
    private readonly onProgress: (percent: number) => void,
  ) {
    // Only a rider who waits for what has failed is told of it. A piece that came, but from a newer
    // build, would be the same on the next try.
    const persist = (): Promise<unknown> =>
      this.complete().catch((error) => error instanceof Fault && setTimeout(persist, RETRY_MS));
    void persist();
  }

  async fetchFor(request: Request, rides: ChosenRide[] = []): Promise<void> {
    await this.add(this.planner.piecesFor(request, rides));
  }

  async plan(request: Request): Promise<Answer> {
    await this.fetchFor(request);
    const answer = this.planner.plan(request);
    if (answer.journeys.length > 0) return answer;
    await this.complete();
    return this.planner.plan(request);
  }

  complete(): Promise<void> {
    this.completion ??= this.addAll().catch((error) => {
      this.completion = undefined;
      throw error;
    });
    return this.completion;
  }

  /** One at a time, which leaves most of the connection to those that a request waits for. */
  private async addAll(): Promise<void> {
    for (const number of this.files.keys()) {
      await this.download(number);
      this.onProgress((99 * (number + 1)) / this.files.length);
    }
    await this.add(this.files.keys());
    this.onProgress(100);
  }

  private async add(wanted: Iterable<number>): Promise<void> {
    const numbers = [...wanted];
    const files = await Promise.all(numbers.map((it) => this.download(it)));
    const fresh = files.filter((it) => it !== undefined);
    try {
      if (fresh.length > 0) this.planner.addPieces(fresh);
    } catch (error) {
      for (const number of numbers) this.downloads.delete(number);
      throw error;
    }
    for (const number of numbers) this.downloads.set(number, Promise.resolve(undefined));
  }

  private download(number: number): Promise<Uint8Array | undefined> {
    const start = () =>
      fetchFile(`${this.files[number]}`).catch((error) => {
        this.downloads.delete(number);
        throw error;
      });
    const download = this.downloads.get(number) ?? start();
    this.downloads.set(number, download);
    return download;
  }
}
