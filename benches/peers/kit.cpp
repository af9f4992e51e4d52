// KIT's searches as a contender (see benches/speed/contender.rs): kit raptor|bounded FOLDER YYYYMMDD
#include <ctime>
#include <iostream>
#include <unordered_map>

#include "DataStructures/GTFS/Data.h"
#include "DataStructures/Intermediate/Data.h"
#include "DataStructures/RAPTOR/Data.h"

// These rely on the headers above.
#include "Algorithms/RAPTOR/Bounded/BoundedMcRAPTOR.h"
#include "Algorithms/RAPTOR/RAPTOR.h"

constexpr int LONGEST_WALK_CENTIMETRES = 40000;
constexpr double WALKING_KILOMETRES_AN_HOUR = 4.5;
// Of the arrival and of the rides, beside the best.
constexpr double SLACK = 1.25;

double processorMilliseconds() { return std::clock() * 1000.0 / CLOCKS_PER_SEC; }

RAPTOR::Data load(const std::string& folder, const std::string& date) {
    const auto feed = GTFS::Data::FromGTFS(folder + "/");
    auto trips = Intermediate::Data::FromGTFS(feed, stringToDay(date), stringToDay(date));
    trips.makeDirectTransfersByGeoDistance(LONGEST_WALK_CENTIMETRES, WALKING_KILOMETRES_AN_HOUR, false);
    auto network = RAPTOR::Data::FromIntermediate(trips);
    network.useImplicitDepartureBufferTimes();
    return network;
}

template <class Plan> void serve(const RAPTOR::Data& network, std::ostream& replies, Plan plan) {
    std::unordered_map<std::string, StopId> stops;
    for (const StopId stop : network.stops()) stops.emplace(network.stopData[stop].name, stop);
    replies << processorMilliseconds() << std::endl;

    std::string from, to, second;
    while (getline(std::cin, from, '\t') && getline(std::cin, to, '\t') && getline(std::cin, second)) {
        const int departure = std::stoi(second);
        const double start = processorMilliseconds();
        std::vector<RAPTOR::Journey> journeys;
        if (stops.contains(from) && stops.contains(to)) journeys = plan(stops[from], departure, stops[to]);
        replies << processorMilliseconds() - start << ' ';
        int arrival = never;
        for (const auto& legs : journeys) {
            if (!legs.empty()) arrival = std::min(arrival, legs.back().arrivalTime);
        }
        if (arrival < never) replies << arrival - departure;
        replies << std::endl;
    }
}

int main(int count, char** arguments) {
    if (count != 4) return 2;
    // The library reports its progress on standard output.
    std::ostream replies(std::cout.rdbuf(nullptr));
    const auto network = load(arguments[2], arguments[3]);
    if (std::string(arguments[1]) == "raptor") {
        RAPTOR::RAPTOR<true, RAPTOR::NoProfiler, true, false> search(network);
        serve(network, replies, [&](StopId from, int departure, StopId to) {
            search.run(from, departure, to);
            return search.getJourneys();
        });
    } else {
        const auto reversed = network.reverseNetwork();
        RAPTOR::BoundedMcRAPTOR<RAPTOR::NoProfiler> search(network, reversed);
        serve(network, replies, [&](StopId from, int departure, StopId to) {
            search.run(from, departure, to, SLACK, SLACK);
            return search.getJourneys();
        });
    }
}
