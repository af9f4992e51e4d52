//! Surehop as its users meet it: through the public API and the command line.

mod alternatives;
mod board;
mod calendar;
mod command;
mod fares;
mod kit;
mod learning;
mod live;
mod oracle;
mod paper;
mod places;
mod reach;
mod real;
mod requests;
mod rides;
mod rules;
mod sliders;
mod taste;
