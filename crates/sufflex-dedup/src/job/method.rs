//! Picks the method of a job, and runs it.

use std::io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
use std::path::Path;

use sufflex_core::{Context, ErrorKind};
use sufflex_corpus::batch::Cutter;
use sufflex_corpus::{Alphabet, Format, ReadOptions, Reader, Source, Summary, Tables};
use sufflex_store::WorkFolder;
use twox_hash::XxHash3_64;

use super::sink::{Sink, Target};
use super::{Job, Note};
use crate::against::Against;
use crate::marked::Marked;
use crate::plan::{Cutting, PLAN, Spooler};
use crate::{Deduplicated, Error, Options, Plan, Tally};

/// Up to this many bytes of input, a working folder is not worth making.
const SMALL_INPUT: u64 = 1 << 20;
/// Below this length, fingerprints are so many that a suffix array is faster.
const SHORT_PASSAGE: usize = 24;
/// The symbols that are cut against other texts at a time, which stay in the cache.
const STREAMED: u64 = 1 << 17;

impl Job {
    /// Finds the cuts and writes the result. Every method gives the same.
    ///
    /// | Job | Method | Memory follows |
    /// |---|---|---|
    /// | With files to cut against | One pass, past a table of their windows | Those files |
    /// | A small input, or short passages in one that fits | [`Deduplicated`] | The input |
    /// | Any other, or with a shard size | [`Plan`], in a working folder | A shard |
    ///
    /// The working folder goes when the job ends. If the process is killed, the same job goes on
    /// from the steps that it finds there, after reading the input again.
    pub fn run(
        &self,
        target: Target<'_>,
        context: &Context,
        notes: &mut dyn FnMut(Note<'_>),
    ) -> Result<Tally, Error> {
        // A reborrow shortens the lives of the target's references to that of the job's.
        let sink = self.open(match target {
            Target::Stream(output) => Target::Stream(output),
            Target::Cuts(visit) => Target::Cuts(visit),
            Target::File(path) => Target::File(path),
            Target::Folder { path, below } => Target::Folder { path, below },
        })?;
        let options = Options { rename: self.options.rename && sink.lists_cuts(), ..self.options };
        let mut run = Run { job: self, options, sink, context, notes };
        Reader::new(&self.against, &self.reading, context)?;
        if self.against.is_empty() {
            run.within()?
        } else {
            run.against()?
        }
        run.sink.finish()
    }

    pub(super) fn reader(&self, sources: &[Source], context: &Context) -> Result<Reader, Error> {
        Ok(Reader::new(sources, &with_tables(self.reading.clone()), context)?)
    }

    /// Reads the files to cut against, if there are any, for an input of those symbols.
    pub(super) fn read_against(
        &self,
        alphabet: Alphabet,
        width: usize,
        context: &Context,
    ) -> Result<Option<Against>, Error> {
        if self.against.is_empty() {
            return Ok(None);
        }
        let mut reading = with_tables(self.reading.clone());
        reading.format = self.against_format.or(reading.format);
        // The separator is the input's, and suits other files only if they too are arrays.
        let is_array = |source: &Source| source.to_string().contains(".npy");
        reading.separator = reading.separator.filter(|_| match reading.format {
            None => self.against.iter().all(is_array),
            Some(format) => matches!(format, Format::U16 | Format::U32 | Format::Npy),
        });
        if let Some(field) = &self.against_field {
            (reading.field, reading.tables) = (field.clone(), Tables::Always);
        }
        let reader = Reader::new(&self.against, &reading, context)?;
        Against::read(reader, self.options.min_len, (alphabet, width), context).map(Some)
    }

    /// Returns the bytes of the input, if all of it can be read twice.
    fn size(&self) -> Option<u64> {
        let size = |source: &Source| match source {
            Source::Path(path) => path.metadata().ok().filter(|at| at.is_file()).map(|at| at.len()),
            Source::Literal(text) => Some(text.len() as u64),
            _ => None,
        };
        self.sources.iter().map(size).sum()
    }
}

fn with_tables(mut reading: ReadOptions) -> ReadOptions {
    if reading.tables == Tables::AsText {
        reading.tables = Tables::WithField;
    }
    reading
}

struct Run<'a, 'b> {
    job: &'a Job,
    options: Options,
    sink: Sink<'a>,
    context: &'b Context,
    notes: &'b mut dyn FnMut(Note<'_>),
}

impl Run<'_, '_> {
    /// A method that was picked, not asked for, gives way to the other if it lacks room.
    fn within(&mut self) -> Result<(), Error> {
        let Self { job, context, .. } = *self;
        let (is_free, size) = (job.shard_size.is_none(), job.size());
        let fits = |size: u64| context.memory_budget().is_none_or(|budget| size <= budget / 8);
        let prefers_memory = |size| size <= SMALL_INPUT || job.options.min_len < SHORT_PASSAGE;
        if is_free && size.is_some_and(|size| fits(size) && prefers_memory(size)) {
            match self.in_memory() {
                Err(error) if error.kind() == ErrorKind::Memory => {}
                records => return self.write_whole(&records?),
            }
        }
        let may_leave_disk = is_free && job.temp_dir.is_none();
        let folder = match self.work_folder() {
            Err(_) if may_leave_disk => return self.write_whole(&self.in_memory()?),
            folder => folder?,
        };
        let searched =
            self.cut(job.reader(&job.sources, context)?, folder.path()).and_then(|plan| {
                let kept = plan.search_on(context)?;
                if kept > 0 {
                    (self.notes)(Note::Resumed { steps: kept });
                }
                Ok(plan)
            });
        match searched.as_ref().map_err(Error::kind) {
            Err(ErrorKind::Io(StorageFull | QuotaExceeded | FileTooLarge))
                if may_leave_disk && size.is_some_and(fits) =>
            {
                drop(folder);
                self.write_whole(&self.in_memory()?)
            }
            _ => self.write_shards(&searched?, None),
        }
    }

    /// Writes each batch as it is read. But whether sequences are DNA is known only at their end,
    /// so those wait on disk.
    fn against(&mut self) -> Result<(), Error> {
        let Self { job, context, options, .. } = *self;
        let mut reader = job.reader(&job.sources, context)?;
        let (width, size) =
            (reader.symbol_width()?, job.shard_size.unwrap_or(STREAMED).min(STREAMED));
        let temp_dir = job.temp_dir.clone().unwrap_or_else(std::env::temp_dir);
        let cutter =
            Cutter { size, renames: options.rename, keeps_frames: true, folder: Some(&temp_dir) };
        let (mut rehearsal, mut against, mut waiting) =
            (self.sink.rehearsal(job.edits()), None, None);
        let read = cutter.read(reader, context, &mut |batch, alphabet| -> Result<(), Stop> {
            rehearsal.inspect(&batch.items, width)?;
            if against.is_none() && waiting.is_none() {
                if alphabet.letters().is_some() && job.reading.alphabet.is_none() {
                    let folder = self.work_folder()?;
                    waiting = Some((Spooler::new(folder.path(), 0)?, folder));
                } else {
                    against = self.read_against(alphabet, width)?;
                }
            }
            if let Some((spooler, _)) = &mut waiting {
                spooler.add(batch)?;
            } else if let Some(against) = &against {
                let (starts, letters, items) =
                    (&against.starts(batch), &batch.letters, &batch.items);
                if self.sink.add(Marked { letters, items, starts, alphabet, width })?.is_break() {
                    return Err(Stop(None));
                }
            }
            Ok(())
        });
        let read = match read {
            Ok(read) => read,
            Err(Stop(error)) => return error.map_or(Ok(()), Err),
        };
        self.describe(read.summary, &read.warnings);
        let Some((spooler, folder)) = waiting else { return Ok(()) };
        let cutting =
            Cutting { options: &options, shard_size: size, folder: folder.path(), context };
        let plan = spooler.finish(cutting, read, width)?;
        let against = self.read_against(plan.summary().alphabet, width)?;
        self.write_shards(&plan, against.as_ref())
    }

    fn read_against(&mut self, alphabet: Alphabet, width: usize) -> Result<Option<Against>, Error> {
        let against = self.job.read_against(alphabet, width, self.context)?;
        let warnings = against.iter().flat_map(|against| &against.warnings);
        warnings.for_each(|warning| (self.notes)(Note::Warning(warning)));
        Ok(against)
    }

    fn in_memory(&self) -> Result<Deduplicated, Error> {
        let reader = self.job.reader(&self.job.sources, self.context)?;
        Deduplicated::from_reader(reader, &self.options, self.context)
    }

    fn write_whole(&mut self, records: &Deduplicated) -> Result<(), Error> {
        self.sink.rehearsal(self.job.edits()).inspect(&records.items, records.width)?;
        self.describe(records.summary(), records.warnings());
        self.sink.add(records.marked()).map(drop)
    }

    /// Makes the working folder, or takes over the one that the same job left.
    fn work_folder(&mut self) -> Result<WorkFolder, Error> {
        let Job { sources, reading, shard_size, temp_dir, .. } = self.job;
        let parent = temp_dir.clone().unwrap_or_else(std::env::temp_dir);
        let job = format!(
            "{:?}",
            (std::env::current_dir().ok(), sources, reading, self.options, shard_size)
        );
        let taken = WorkFolder::take(&parent, XxHash3_64::oneshot(job.as_bytes()), PLAN);
        let (folder, left) = taken.map_err(|error| Error::NoFolder { path: parent, error })?;
        for path in left {
            (self.notes)(Note::Warning(&format!(
                "a dedup that was killed left {}: run it again to go on, or remove the folder",
                path.display()
            )));
        }
        Ok(folder)
    }

    fn cut(&mut self, mut reader: Reader, folder: &Path) -> Result<Plan, Error> {
        let Self { job, context, .. } = *self;
        // Each partition reads from each shard, so a larger input gets larger shards.
        let wanted = job.size().map_or(32 << 20, |size| (size / 128).clamp(4 << 20, 256 << 20));
        let room = context.memory_budget().unwrap_or(u64::MAX) / 8 / context.threads() as u64;
        let picked = wanted.min(room).max(1 << 17) / reader.symbol_width()? as u64;
        let shard_size = job.shard_size.unwrap_or(picked);
        let cutting = Cutting { options: &self.options, shard_size, folder, context };
        let plan = cutting.part(reader, 0, self.sink.rehearsal(job.edits()))?;
        self.describe(plan.summary(), plan.warnings());
        Ok(plan)
    }

    fn write_shards(&mut self, plan: &Plan, against: Option<&Against>) -> Result<(), Error> {
        for shard in 0..plan.shard_count() {
            if self.sink.add(plan.load_against(shard, against, self.context)?.marked())?.is_break()
            {
                break;
            }
        }
        Ok(())
    }

    fn describe(&mut self, summary: Summary, warnings: &[String]) {
        (self.notes)(Note::Read { summary, warnings });
    }
}

/// Why reading ended early: an error, or else a target that wants no more.
struct Stop(Option<Error>);

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self(Some(error.into()))
    }
}
