import { stored } from "../lib/storage.ts";
import type { Choice, Study } from "../worker/main.ts";
import type { OpenPlanner } from "../worker/planner.ts";

/** The rider's profile. Where storage is refused or holds a damaged one, it lasts for the visit. */
export class Memory {
  /** Why the profile will not outlast the page. */
  trouble?: "refused" | "damaged";
  private readonly store = stored("profile", 1, (value) => Object(value) as object);
  private unkept?: object;

  constructor(private readonly planner: OpenPlanner) {}

  get isEmpty(): boolean {
    return !this.unkept && !this.store.load();
  }

  /** Reads storage afresh, since another tab may have added to it. */
  async recall(): Promise<Study> {
    try {
      return await this.planner.call("study", this.unkept ?? this.store.load());
    } catch (error) {
      if (Object(error).code !== "badProfile") throw error;
      this.trouble = "damaged";
      return this.planner.call("study", undefined);
    }
  }

  /** Makes the profile an earlier one with a choice added. */
  async record(earlier: Study, choice: Choice): Promise<Study> {
    return this.keep(await this.planner.call("study", earlier.profile, choice));
  }

  /** Throws on what is no profile, and then changes nothing. */
  async replace(profile: object): Promise<Study> {
    const study = await this.planner.call("study", profile);
    this.erase();
    return this.keep(study);
  }

  erase(): void {
    this.store.forget();
    this.trouble = this.unkept = undefined;
  }

  keep(study: Study): Study {
    // What cannot be read may be from a later Surehop, so only the rider may discard it.
    if (this.trouble !== "damaged") {
      this.trouble = this.store.save(study.profile) ? undefined : "refused";
    }
    this.unkept = this.trouble && study.profile;
    return study;
  }
}
