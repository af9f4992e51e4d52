//! Surehop as its users meet it: through the public API and the command line.

mod alternatives;
mod berths;
mod board;
mod calendar;
mod calibration;
mod command;
mod fares;
mod histories;
mod journeys;
mod kit;
mod learning;
mod live;
mod odd_feeds;
mod odds;
mod oracle;
mod paper;
mod places;
mod reach;
mod real;
mod requests;
mod rides;
mod rules;
mod search;
mod seats;
mod sliders;
mod taste;
