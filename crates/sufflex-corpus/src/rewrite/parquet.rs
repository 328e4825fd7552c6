//! Writes a Parquet file again, a row group at a time.
//!
//! The edits of a row group are gathered, and then its columns are read once more. One that does
//! not change is copied without being decoded.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use parquet::basic::{ConvertedType, LogicalType, Repetition, Type as Physical};
use parquet::column::writer::{ColumnCloseResult, ColumnWriter, get_typed_column_writer_mut};
use parquet::data_type::Int64Type;
use parquet::errors::ParquetError;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::{Type, TypePtr};

use super::{arrow_schema, cuts};
use crate::escape::quote;
use crate::formats::parquet::column::Column;
use crate::formats::parquet::file::{ParquetFile, Storage, guarded};
use crate::formats::parquet::schema::{self, Content, Target};
use crate::frame::{damaged, parts, refused};
use crate::json::Field;

pub(super) struct ParquetWriter {
    writer: SerializedFileWriter<Pending>,
    pending: Pending,
    is_annotated: bool,
    /// Whether readers would refuse a row that has lost tokens.
    has_fixed_rows: bool,
    input: Input,
    group: usize,
    edits: Edits,
}

struct Input {
    file: ParquetFile,
    /// As messages name it.
    name: String,
    target: Target,
}

/// What becomes of the rows of a group so far.
#[derive(Default)]
struct Edits {
    /// Where each row's cuts are, unless it is dropped.
    rows: Vec<Option<Range<usize>>>,
    cuts: Vec<Range<usize>>,
}

impl Edits {
    fn iter(&self) -> impl Iterator<Item = Option<&[Range<usize>]>> {
        self.rows.iter().map(|row| row.clone().map(|own| &self.cuts[own]))
    }
}

/// Bytes that the library has written and the output has not yet got.
#[derive(Clone, Default)]
struct Pending(Arc<Mutex<Vec<u8>>>);

impl Pending {
    fn pass_on(&self, output: &mut dyn Write) -> io::Result<()> {
        output
            .write_all(&std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

impl Write for Pending {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Input {
    fn open(frame: &[u8]) -> io::Result<Self> {
        let [field, path, rest] = parts(frame)?;
        let (field, path) = (String::from_utf8_lossy(field), String::from_utf8_lossy(path));
        let name = if path.is_empty() { "the input" } else { &path }.to_owned();
        let storage = match &*path {
            "" => Storage::Memory(rest.to_vec().into()),
            path => Storage::Disk(File::open(path).map_err(|error| unreadable(path, error))?),
        };
        if !path.is_empty() && storage.stamp() != rest {
            return Err(unreadable(&name, "the file changed after it was read"));
        }
        let file = ParquetFile::open(storage).map_err(|cause| unreadable(&name, cause))?;
        let target =
            schema::find(file.metadata.file_metadata().schema_descr(), &Field::new(&field));
        Ok(Self { target: target.map_err(|cause| unreadable(&name, cause))?, file, name })
    }

    fn fields(&self) -> &[TypePtr] {
        self.file.metadata.file_metadata().schema().get_fields()
    }
}

impl ParquetWriter {
    /// Keeps the first file's columns, compression and metadata, and adds the column `annotation`.
    pub(super) fn start(frame: &[u8], annotation: Option<&str>) -> io::Result<Self> {
        let input = Input::open(frame)?;
        let (metadata, mut fields) = (&input.file.metadata, input.fields().to_vec());
        let mut pairs = metadata.file_metadata().key_value_metadata().cloned().unwrap_or_default();
        let has_fixed_rows = annotation.is_none()
            && matches!(input.target.content, Content::Ids(..))
            && pairs.iter().filter(|pair| pair.key == arrow_schema::KEY).any(|pair| {
                let schema = pair.value.as_deref().unwrap_or_default();
                arrow_schema::has_fixed_size(schema, input.target.column) == Some(true)
            });
        if let Some(name) = annotation {
            if fields.iter().any(|field| field.name() == name) {
                return Err(refused(format!(
                    "the table already has a column {}",
                    quote(name.as_bytes())
                )));
            }
            fields.push(lists_of_pairs(name)?);
            pairs.retain_mut(|KeyValue { key, value }| {
                if key == arrow_schema::KEY {
                    *value =
                        value.as_deref().and_then(|schema| arrow_schema::with_pairs(schema, name));
                }
                key != arrow_schema::KEY || value.is_some()
            });
        }
        // Copied columns have no index of their pages, and all must have one or none.
        let mut properties = WriterProperties::builder()
            .set_key_value_metadata(Some(pairs))
            .set_statistics_enabled(EnabledStatistics::Chunk)
            .set_offset_index_disabled(true);
        let chunks = metadata.row_groups().first().map_or(&[][..], |group| group.columns());
        for (number, chunk) in chunks.iter().enumerate() {
            let (path, is_target) = (chunk.column_path(), number == input.target.column);
            properties = properties.set_column_compression(path.clone(), chunk.compression());
            if is_target {
                properties = properties.set_compression(chunk.compression());
            }
            if is_target && matches!(input.target.content, Content::Text(_)) {
                properties = properties.set_column_dictionary_enabled(path.clone(), false);
            }
        }
        let root = Type::group_type_builder(metadata.file_metadata().schema().name());
        let (root, pending) = (root.with_fields(fields).build()?, Pending::default());
        let writer =
            SerializedFileWriter::new(pending.clone(), root.into(), properties.build().into())?;
        let (is_annotated, edits) = (annotation.is_some(), Edits::default());
        Ok(Self { writer, pending, is_annotated, has_fixed_rows, input, group: 0, edits })
    }

    /// Goes on to the file that `frame` starts, and tells whether it has the same columns.
    pub(super) fn go_on_with(&mut self, frame: &[u8]) -> io::Result<bool> {
        let before = std::mem::replace(&mut self.input, Input::open(frame)?);
        (self.group, self.edits) = Default::default();
        Ok(before.fields() == self.input.fields())
    }

    /// Takes the next row's `cuts`, or without them drops it.
    pub(super) fn write(
        &mut self,
        cuts: Option<&[Range<usize>]>,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        if self.has_fixed_rows && cuts.is_some_and(|cuts| !cuts.is_empty()) {
            return Err(refused(
                "a list of a fixed size cannot become shorter: list the cuts with --annotate, or \
                leave such rows out with --drop-above 0",
            ));
        }
        while self.input.file.rows_in(self.group).ok_or_else(damaged)? == 0 {
            self.group += 1;
        }
        let start = self.edits.cuts.len();
        self.edits.cuts.extend_from_slice(cuts.unwrap_or_default());
        self.edits.rows.push(cuts.map(|_| start..self.edits.cuts.len()));
        if Some(self.edits.rows.len()) == self.input.file.rows_in(self.group) {
            let edits = std::mem::take(&mut self.edits);
            if edits.rows.iter().any(Option::is_some) {
                self.write_group(&edits, output)?;
            }
            self.group += 1;
        }
        Ok(())
    }

    pub(super) fn finish(self, output: &mut dyn Write) -> io::Result<()> {
        if !self.edits.rows.is_empty() {
            return Err(damaged());
        }
        self.writer.close()?;
        self.pending.pass_on(output)
    }

    fn write_group(&mut self, edits: &Edits, output: &mut dyn Write) -> io::Result<()> {
        let Input { file, name, target } = &self.input;
        let (source, mut group) =
            (file.metadata.row_group(self.group), self.writer.next_row_group()?);
        let keeps_all = edits.rows.iter().all(Option::is_some);
        let unreadable =
            |cause| unreadable(name, format_args!("the Parquet data is damaged: {cause}"));
        for (number, chunk) in source.columns().iter().enumerate() {
            let is_cut = number == target.column && !self.is_annotated && !edits.cuts.is_empty();
            if keeps_all && !is_cut {
                let closed = ColumnCloseResult {
                    bytes_written: chunk.compressed_size().unsigned_abs(),
                    rows_written: source.num_rows().unsigned_abs(),
                    metadata: chunk.clone(),
                    bloom_filter: None,
                    column_index: None,
                    offset_index: None,
                };
                guarded(|| group.append_column(&*file.storage, closed)).map_err(unreadable)?;
            } else {
                let mut column =
                    guarded(|| Column::open(file, self.group, number)).map_err(unreadable)?;
                let (mut writer, mut edits) =
                    (group.next_column()?.ok_or_else(damaged)?, edits.iter());
                let content = if is_cut { target.content } else { Content::Nulls };
                while guarded(|| copy_batch(&mut column, content, &mut edits, writer.untyped()))
                    .map_err(unreadable)?
                {
                    self.pending.pass_on(output)?;
                }
                writer.close()?;
            }
            self.pending.pass_on(output)?;
        }
        if self.is_annotated {
            let mut writer = group.next_column()?.ok_or_else(damaged)?;
            write_pairs(edits, writer.untyped())?;
            writer.close()?;
        }
        group.close()?;
        self.pending.pass_on(output)
    }
}

/// Writes the next batch of a column, less the rows that are dropped and the cuts in its `content`.
/// Tells whether there was one.
fn copy_batch(
    column: &mut Column,
    content: Content,
    edits: &mut dyn Iterator<Item = Option<&[Range<usize>]>>,
    writer: &mut ColumnWriter<'_>,
) -> Result<bool, ParquetError> {
    let (mut kept, mut definitions, mut repetitions, mut has_rows) =
        (Vec::new(), Vec::new(), Vec::new(), false);
    while let Some(edit) = (!has_rows || !column.is_at_batch_end()).then(|| edits.next()).flatten()
    {
        let (row, first) = (column.next_row()?, definitions.len());
        has_rows = true;
        match (edit, content) {
            (None, _) => continue,
            (Some(cuts @ [_, ..]), Content::Ids(..)) => {
                cuts::check(cuts, row.values.len())?;
                for part in cuts::kept(cuts, row.values.len()) {
                    definitions
                        .resize(definitions.len() + part.len(), column.described.max_def_level());
                    kept.push(row.values.start + part.start..row.values.start + part.end);
                }
                if definitions.len() == first {
                    // The entry of an empty list.
                    definitions.push(column.described.repeated_ancestor_def_level() - 1);
                }
                repetitions.push(0);
                repetitions.resize(definitions.len(), 1);
                continue;
            }
            (Some(cuts @ [_, ..]), Content::Text(place)) => {
                let (at, mut text) =
                    (column.value_at(&row, place).ok_or_else(damaged)?, Vec::new());
                cuts::write_kept(column.values.get(at), cuts, &mut text)?;
                column.values.set(at, text);
            }
            _ => {}
        }
        definitions.extend_from_slice(&column.definitions[row.entries.clone()]);
        repetitions.extend_from_slice(&column.repetitions[row.entries]);
        kept.push(row.values);
    }
    if !definitions.is_empty() {
        column.values.write(&kept, &definitions, &repetitions, writer)?;
    }
    Ok(has_rows)
}

/// Returns the type that Arrow calls `list<list<int64>>`.
fn lists_of_pairs(name: &str) -> Result<TypePtr, ParquetError> {
    let list_of = |name: &str, element: Type| {
        let list = Type::group_type_builder("list").with_repetition(Repetition::REPEATED);
        Type::group_type_builder(name)
            .with_repetition(Repetition::OPTIONAL)
            .with_logical_type(Some(LogicalType::List))
            .with_converted_type(ConvertedType::LIST)
            .with_fields(vec![list.with_fields(vec![element.into()]).build()?.into()])
            .build()
    };
    let number = Type::primitive_type_builder("element", Physical::INT64)
        .with_repetition(Repetition::OPTIONAL);
    Ok(list_of(name, list_of("element", number.build()?)?)?.into())
}

/// Writes the cuts of the rows that are kept as a column of [`lists_of_pairs`].
fn write_pairs(edits: &Edits, writer: &mut ColumnWriter<'_>) -> Result<usize, ParquetError> {
    /// The definition levels of a list without pairs, and of a number.
    const LEVELS: (i16, i16) = (1, 5);
    let (mut values, mut definitions, mut repetitions) = (Vec::new(), Vec::new(), Vec::new());
    for cuts in edits.iter().flatten() {
        if cuts.is_empty() {
            definitions.push(LEVELS.0);
            repetitions.push(0);
        }
        for (number, cut) in cuts.iter().enumerate() {
            values.extend([cut.start as i64, cut.end as i64]);
            definitions.extend([LEVELS.1; 2]);
            repetitions.extend([i16::from(number > 0), 2]);
        }
    }
    get_typed_column_writer_mut::<Int64Type>(writer).write_batch(
        &values,
        Some(&definitions),
        Some(&repetitions),
    )
}

fn unreadable(file: &str, cause: impl std::fmt::Display) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("{file}: {cause}"))
}
