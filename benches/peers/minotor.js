// `node minotor.js FOLDER`: minotor as a contender, on the files that minotor-parse.js wrote there.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Duration, Query, Router, StopsIndex, Time, Timetable } from "minotor";
import { serve } from "./serve.js";

const read = (name) => readFileSync(join(process.argv[2], name));

await serve(() => {
  const stops = StopsIndex.fromData(read("stops"));
  const router = new Router(Timetable.fromData(read("timetable")), stops);
  return (from, to, second) => {
    // It would search the whole network for a stop that it does not have.
    if (!stops.findStopById(from) || !stops.findStopById(to)) return undefined;
    const query = new Query.Builder().from(from).to(to).departureTime(Time.fromSeconds(second));
    const result = router.route(query.minTransferTime(Duration.fromSeconds(60)).build());
    const arrival = result.arrivalAt(to);
    return arrival && arrival.time.toSeconds() - second;
  };
});
