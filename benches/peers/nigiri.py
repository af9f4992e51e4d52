"""`python3 nigiri.py FEED DAY ZONE`: nigiri as a contender. See `benches/speed/contender.rs`."""

import os
import sys
from datetime import datetime, timedelta
from time import process_time
from zoneinfo import ZoneInfo

import pynigiri

# Surehop's usual walk between rides is 500 m, at 1.3 times the straight line and 1.25 m/s.
LONGEST_WALK_METRES = round(500 / 1.3)
LONGEST_WALK_MINUTES = 7


def load(feed, midnight):
    config = pynigiri.LoaderConfig()
    config.link_stop_distance = LONGEST_WALK_METRES
    options = pynigiri.FinalizeOptions()
    options.max_footpath_length = LONGEST_WALK_MINUTES
    # Like Surehop, it sees the runs of the night before and of the next day.
    days = [f"{midnight + timedelta(days=offset):%Y-%m-%d}" for offset in (-1, 2)]
    return pynigiri.load_timetable([pynigiri.TimetableSource("", feed, config)], *days, options)


def seconds_to_arrival(timetable, stop_ids, departure):
    origin, destination = map(timetable.find_location, stop_ids)
    if origin is None or destination is None:
        return None
    query = pynigiri.Query()
    # The binding counts minutes from 1970.
    query.start_time = minute = int(departure.timestamp()) // 60
    query.start = [pynigiri.Offset(origin, 0, 0)]
    query.destination = [pynigiri.Offset(destination, 0, 0)]
    query.start_match_mode = query.dest_match_mode = pynigiri.LocationMatchMode.EQUIVALENT
    query.use_start_footpaths = True
    journeys = pynigiri.route(timetable, query)
    return min((60 * (journey.dest_time - minute) for journey in journeys), default=None)


def timed(work, *arguments):
    start = process_time()
    outcome = work(*arguments)
    return 1e3 * (process_time() - start), outcome


def serve(feed, day, zone):
    # The library reports its progress on standard output, where the replies must stand alone.
    replies = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(2, 1)
    midnight = datetime.fromisoformat(day).replace(tzinfo=ZoneInfo(zone))
    milliseconds, timetable = timed(load, feed, midnight)
    print(milliseconds, file=replies)
    for line in sys.stdin:
        *stop_ids, second = line.split("\t")
        departure = midnight + timedelta(seconds=int(second))
        milliseconds, seconds = timed(seconds_to_arrival, timetable, stop_ids, departure)
        print(milliseconds, "" if seconds is None else seconds, file=replies)


serve(*sys.argv[1:])
