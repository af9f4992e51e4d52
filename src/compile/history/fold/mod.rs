//! Folds a folder's recordings into day files, once, and while their timetable is at hand. See
//! `docs/history.md`.

mod batch;

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::time::SystemTime;

use serde::Serialize;

use super::days::{self, ENDING};
use super::files::Files;
use super::ledger::{self, Ledger, Recording};
use crate::api::{Error, ErrorCode};
use crate::compile::Source;
use crate::compile::archive::Archive;
use crate::compile::report::printable;
use crate::live::instant_of;
use crate::network::Network;
use crate::snapshot::{DayFault, FoldedDay};
use crate::time::{Day, Zone};

/// A recorder has stopped if it has written nothing for so many days. Nothing is learned from it if
/// its messages have had no time for so many, which is longer than any holiday.
const SILENT_DAYS: [i32; 2] = [2, 7];
/// Day files are kept for at least so many days before the newest.
const KEPT_DAYS: i32 = 53 * 7;
/// With so many rows, a day on which under half of the usual share match is of another timetable.
const ENOUGH_ROWS: u64 = 100;
/// What is usual shrinks so with each such night, in case the feed has merely gained other lines.
const GETTING_USED: f64 = 0.8;

/// For the commands alone.
#[doc(hidden)]
pub struct Folding<'a> {
    /// The snapshots that may have been in force, the oldest first.
    pub timetables: &'a [Vec<u8>],
    pub folder: Source,
    pub now: SystemTime,
    /// How long a recording is of use.
    pub weeks: f64,
    /// Removes the messages that are folded, or too old.
    pub prunes: bool,
}

/// Changes the folder. Paths count from it.
#[doc(hidden)]
pub trait Keeper {
    /// Whole or not at all, and safe from a crash once this returns.
    fn write(&mut self, path: &str, bytes: &[u8]) -> io::Result<()>;
    fn remove(&mut self, path: &str) -> io::Result<()>;
}

#[doc(hidden)]
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Folded {
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// Why the folder has stopped learning.
    pub faults: Vec<String>,
    /// The files that are folded, and the messages that fit no timetable. A build should read neither.
    pub set_aside: Vec<String>,
}

struct Folder<'a> {
    job: &'a Folding<'a>,
    keeper: &'a mut dyn Keeper,
    archive: Archive,
    networks: Vec<Network>,
    today: Day,
    ledger: Ledger,
    /// The day files: of each either its place in the archive, or the bytes that it now has.
    days: BTreeMap<Day, Result<Vec<u8>, usize>>,
    outcome: Folded,
}

impl Folding<'_> {
    /// A run that is cut short at any point loses nothing, and the next one finishes its work.
    pub fn run(&self, keeper: &mut dyn Keeper) -> Result<Folded, Error> {
        let mut archive = Archive::open(self.folder.clone(), ErrorCode::BadHistory, |_| false)?;
        archive.files.retain(|it| !it.is_zipped());
        let ledger = archive.files.iter().position(|it| it.path == ledger::NAME);
        let ledger = ledger.map(|file| Ledger::open(&mut archive, file)).transpose()?;
        let own = archive.files.iter().enumerate().filter(|it| it.1.folder().is_empty());
        let days =
            own.filter_map(|(file, it)| Some((days::day_of(&it.path)?, Err(file)))).collect();
        let mut networks: Vec<Network> = Vec::new();
        for snapshot in self.timetables {
            let network = super::timetable_of(snapshot)?;
            if !networks.iter().any(|it| batch::is_same_timetable(it, &network)) {
                networks.push(network);
            }
        }
        let (today, ledger) =
            (Zone::default().clock(instant_of(self.now)).0, ledger.unwrap_or_default());
        let outcome = Folded { set_aside: vec![ledger::NAME.to_owned()], ..Folded::default() };
        let mut folder =
            Folder { job: self, keeper, archive, networks, today, ledger, days, outcome };
        let newest_message = folder.fold_messages()?;
        folder.fold_tables()?;
        folder.prune_days();
        folder.check_silence(newest_message);
        Ok(folder.outcome)
    }
}

impl Folder<'_> {
    /// Gives the date of the newest that there has been.
    fn fold_messages(&mut self) -> Result<Option<Day>, Error> {
        let folders = self.list_messages();
        let earlier =
            self.ledger.messages.keys().filter_map(|it| crate::spelling::date(it, None).ok());
        let newest = self.newest(folders.keys().copied().chain(earlier));
        let usual = self.ledger.usual_share;
        for (day, files) in folders {
            let (mut done, mut fresh): (Vec<_>, Vec<_>) =
                files.iter().partition(|&&it| self.is_folded(it));
            // On a full disk, these make room for the day files.
            self.set_aside(&done, true);
            done.clear();
            if self.is_to_come(day) {
                self.set_aside(&fresh, false);
                continue;
            }
            let is_recent = newest.is_some_and(|it| day >= it.plus(-1));
            if !fresh.is_empty() && self.fold_folder(day, &fresh, (is_recent, usual))? {
                std::mem::swap(&mut done, &mut fresh);
            }
            self.set_aside(&done, true);
            self.set_aside(&fresh, day <= self.today.plus(-self.days_of_use()));
        }
        Ok(newest)
    }

    /// Those of each of the recorder's folders. The ledger forgets the ones that have been removed.
    fn list_messages(&mut self) -> BTreeMap<Day, Vec<usize>> {
        let (mut folders, mut strays) = (BTreeMap::<Day, Vec<usize>>::new(), Vec::new());
        for (file, it) in self.archive.files.iter().enumerate() {
            match Recording::of(&it.path) {
                Some(recording) => folders.entry(recording.day).or_default().push(file),
                None if it.path.trim_end_matches(".gz").ends_with(".pb") => strays.push(&it.path),
                None => {}
            }
        }
        self.outcome.warnings.extend(strays.first().map(|first| {
            printable(&format!(
                "{} messages, such as {first}, are not folded, since they are not named as Surehop's recorder names them",
                strays.len()
            ))
        }));
        let present: BTreeSet<_> = self.archive.files.iter().map(|it| &it.path).collect();
        for (folder, names) in &mut self.ledger.messages {
            names.retain(|name| present.contains(&format!("{folder}/{name}")));
        }
        folders
    }

    /// Warns if so, since only a wrong clock or a typing error gives such a day.
    fn is_to_come(&mut self, day: Day) -> bool {
        let is_to_come = day > self.today.plus(1);
        let warning = || format!("the history of {day} is left out, as that day is still to come");
        self.outcome.warnings.extend(is_to_come.then(warning));
        is_to_come
    }

    /// Tells whether the messages are folded now.
    fn fold_folder(
        &mut self,
        day: Day,
        files: &[usize],
        (is_recent, usual): (bool, f64),
    ) -> Result<bool, Error> {
        let batch = batch::read(|| Files::of([self.archive.part(files)]), &self.networks);
        let share = batch.matched as f64 / batch.rows.max(1) as f64;
        let fault =
            batch.fault.filter(|_| batch.days.is_empty() && batch.matched < batch.rows.div_ceil(2));
        let has_dropped = batch.rows >= ENOUGH_ROWS && 2.0 * share < self.ledger.usual_share;
        let fault = fault.or(has_dropped.then(|| {
            let [now, before] = [share, self.ledger.usual_share].map(|it| (100.0 * it).round());
            format!("{now} % of their rows match, where {before} % did")
        }));
        if let Some(cause) = fault {
            let text = format!("the recordings of {day} do not fit the timetable: {cause}");
            if is_recent { &mut self.outcome.faults } else { &mut self.outcome.warnings }
                .push(text);
            if has_dropped && is_recent {
                self.ledger.usual_share = GETTING_USED * usual.max(share);
                self.save_ledger();
            }
            return Ok(false);
        }
        if !self.save_days(batch.days)? {
            return Ok(false);
        }
        if batch.rows >= ENOUGH_ROWS {
            self.ledger.usual_share = share;
        }
        let names = files.iter().filter_map(|&it| Recording::of(&self.archive.files[it].path));
        let folded = self.ledger.messages.entry(day.to_string()).or_default();
        folded.extend(names.map(|it| it.name.to_owned()));
        self.ledger.messages.retain(|it, _| {
            *it >= day.min(self.today).plus(-KEPT_DAYS).to_string() || !self.job.prunes
        });
        self.outcome.notes.push(format!("Folded {} messages of {day}", files.len()));
        Ok(self.save_ledger())
    }

    /// A table that cannot be folded stays as it is, for the compiler to read or to refuse.
    fn fold_tables(&mut self) -> Result<(), Error> {
        let tables =
            (0..self.archive.files.len()).filter(|&it| self.archive.files[it].table().is_some());
        let (done, fresh): (Vec<_>, Vec<_>) = tables.partition(|&it| self.is_folded(it));
        let (runs, visits): (Vec<_>, Vec<_>) = fresh.into_iter().partition(|&it| {
            Files::of([self.archive.part(&[it])]).is_ok_and(|it| it.has_only_runs())
        });
        self.set_aside(&done, false);
        let known: Vec<_> = self.days.keys().copied().collect();
        let mut count = 0;
        for file in visits {
            let (path, size) =
                (self.archive.files[file].path.clone(), self.archive.files[file].size);
            let mut batch = batch::read(
                || Files::of([self.archive.part(&[&runs[..], &[file]].concat())]),
                &self.networks,
            );
            batch.days.retain(batch::has_times);
            if batch.days.is_empty() {
                continue;
            }
            // The older days of a table that has grown were folded against their own timetables.
            if self.ledger.tables.contains_key(&path) {
                let last = known.last().and_then(|&day| self.open_day(day)?.ok());
                batch.days.retain(|new| {
                    !known.contains(&new.day)
                        || last.as_ref().is_some_and(|it| batch::is_part_of(it, new))
                });
            }
            if !self.save_days(batch.days)? {
                break;
            }
            self.ledger.tables.insert(path, size);
            if self.save_ledger() {
                self.set_aside(&[file], false);
                count += 1;
            }
        }
        self.outcome.notes.extend((count > 0).then(|| format!("Folded {count} tables")));
        Ok(())
    }

    /// Adds to the day files that there are. Tells whether all could be written.
    fn save_days(&mut self, days: Vec<FoldedDay>) -> Result<bool, Error> {
        for new in days {
            if self.is_to_come(new.day) {
                continue;
            }
            let (day, path) = (new.day, format!("{}{ENDING}", new.day));
            let bytes = match self.open_day(day) {
                Some(Ok(old)) => batch::merged(old, new).write(),
                Some(Err(fault @ DayFault::Newer)) => {
                    return Err(self.archive.error(format!("{path}: {fault}")));
                }
                Some(Err(fault)) => {
                    self.outcome.warnings.push(format!("{path} is begun anew, because {fault}"));
                    new.write()
                }
                None => new.write(),
            };
            if !self.write(&path, &bytes) {
                return Ok(false);
            }
            self.days.insert(day, Ok(bytes));
        }
        Ok(true)
    }

    fn open_day(&mut self, day: Day) -> Option<Result<FoldedDay, DayFault>> {
        self.days.get(&day).map(|it| match it {
            Ok(bytes) => FoldedDay::read(bytes),
            Err(file) => days::open(&mut self.archive, *file),
        })
    }

    fn save_ledger(&mut self) -> bool {
        let text = serde_json::to_vec_pretty(&self.ledger).expect("a ledger has only plain fields");
        self.write(ledger::NAME, &text)
    }

    fn write(&mut self, path: &str, bytes: &[u8]) -> bool {
        let outcome = self.keeper.write(path, bytes);
        self.is_done("written", path, outcome)
    }

    /// Only the first such fault is told, since the others have the same cause.
    fn is_done(&mut self, verb: &str, path: &str, outcome: io::Result<()>) -> bool {
        let Err(cause) = outcome else { return true };
        if self.outcome.faults.iter().all(|it| !it.contains(" cannot be ")) {
            self.outcome.faults.push(printable(&format!("{path} cannot be {verb}: {cause}")));
        }
        false
    }

    fn is_folded(&self, file: usize) -> bool {
        self.ledger.covers(&self.archive.files[file].path, self.archive.files[file].size)
    }

    fn set_aside(&mut self, files: &[usize], may_go: bool) {
        for path in files.iter().map(|&it| self.archive.files[it].path.clone()).collect::<Vec<_>>()
        {
            if may_go && self.job.prunes {
                let outcome = self.keeper.remove(&path);
                self.is_done("removed", &path, outcome);
            }
            self.outcome.set_aside.push(path);
        }
    }

    /// Their age counts from the newest, so that a pause loses nothing.
    fn prune_days(&mut self) {
        let Some(newest) = self.newest(self.days.keys().copied()).filter(|_| self.job.prunes)
        else {
            return;
        };
        let kept = self.days.split_off(&newest.plus(1 - KEPT_DAYS.max(self.days_of_use())));
        for day in std::mem::replace(&mut self.days, kept).into_keys() {
            let path = format!("{day}{ENDING}");
            let outcome = self.keeper.remove(&path);
            self.is_done("removed", &path, outcome);
        }
    }

    fn check_silence(&mut self, newest_message: Option<Day>) {
        let is_older = |day: &Day, days: i32| *day < self.today.plus(-days);
        let learned = self.newest(self.days.keys().copied());
        let fault = match newest_message {
            Some(day) if is_older(&day, SILENT_DAYS[0]) => Some(format!(
                "the newest recording is of {day}: the recorder or the live feed has stopped"
            )),
            Some(_) => learned.filter(|it| is_older(it, SILENT_DAYS[1])).map(|day| {
                format!("nothing has been learned since {day}, though messages are recorded")
            }),
            // Tables may well come once a month.
            None => learned
                .filter(|it| is_older(it, self.days_of_use().max(35)))
                .map(|day| format!("the newest history is of {day}")),
        };
        self.outcome.faults.extend(fault);
    }

    /// A feed's clock may be wrong, and must not make every real day look old.
    fn newest(&self, days: impl Iterator<Item = Day>) -> Option<Day> {
        days.filter(|&day| day <= self.today.plus(1)).max()
    }

    fn days_of_use(&self) -> i32 {
        (7.0 * self.job.weeks).round() as i32
    }
}
