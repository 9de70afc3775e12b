//! The certificate as versioned JSON.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Serializer;

use super::stream::{CLOSING, OPENING, StepALine, StepStream};
use crate::certificate::{CaseWitness, Certificate, Claim};
use crate::error::{Error, ErrorKind, Result};
use crate::model::Fingerprint;
use crate::report::Case;

const FORMAT: &str = "routecover-certificate";

/// The newest version. A certificate is written in the oldest one that can hold it.
const VERSION: u64 = 7;

/// From this version on, each step is written on a line of its own. This is how such a file begins.
const LINED_VERSION: u64 = 4;
const LINED_STARTS: [&[u8]; 4] = [
    br#"{"format":"routecover-certificate","version":4,"#,
    br#"{"format":"routecover-certificate","version":5,"#,
    br#"{"format":"routecover-certificate","version":6,"#,
    br#"{"format":"routecover-certificate","version":7,"#,
];

/// A file of up to this many bytes is read whole, which is faster. A larger one is read as a stream.
const WHOLE_BYTES: u64 = 16 << 20;

/// A stream looks at the free memory after each part of so many bytes, which may take this many times
/// as much once it is read.
const PART_BYTES: u64 = 1 << 20;
pub(super) const GROWTH: u64 = 8;

/// The longest stretch of a file's own text that an error repeats, in characters.
const QUOTED: usize = 300;

/// The whole file. It borrows its parts for writing, and owns them after reading.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a certificate, which is a JSON object")]
struct File<W, C> {
    format: String,
    version: u64,
    case: Case,
    witness: W,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    obstacles: Option<Fingerprint>,
    claim: C,
}

/// What every version of the file has.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

impl Certificate {
    /// Writes the certificate as JSON, in the format of `docs/reference/certificates.md`.
    ///
    /// ```
    /// use routecover::{Certificate, Instance, SetCover, Settings};
    ///
    /// let instance = Instance::from(SetCover::new([[0, 1], [1, 2]], [1.0, 3.0, 1.0])?);
    /// let report = routecover::solve(&instance, &Settings::default())?;
    /// let mut json = Vec::new();
    /// report.certificate().write_json(&mut json)?;
    /// assert_eq!(&Certificate::from_json(&json)?, report.certificate());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_json(&self, writer: impl Write) -> io::Result<()> {
        let file = File {
            format: FORMAT.to_owned(),
            version: self.version(),
            case: self.case.case(),
            witness: &self.case,
            obstacles: self.obstacles.clone(),
            claim: &self.claim,
        };
        let mut writer = BufWriter::with_capacity(1 << 16, writer);
        if file.version < LINED_VERSION {
            serde_json::to_writer(&mut writer, &file)?;
        } else {
            file.serialize(&mut Serializer::with_formatter(&mut writer, StepALine::default()))?;
        }
        writer.write_all(b"\n")?;
        writer.flush()
    }

    /// Reads a file as [`from_json`](Self::from_json) does. Errors name the file.
    ///
    /// ```
    /// let error = routecover::Certificate::read("missing.json").unwrap_err();
    /// assert!(error.to_string().starts_with("missing.json: cannot read it"));
    /// ```
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        open(path).and_then(Self::from_reader).map_err(|error| error.in_file(path))
    }

    /// As [`read`](Self::read), but the steps of a cheapest cover stay in the file if they come one
    /// to a line. Errors do not name the file.
    pub(crate) fn read_head(path: &Path) -> Result<(Self, StepStream)> {
        let mut lines = BufReader::with_capacity(1 << 16, Guarded::new(open(path)?));
        let mut head = Vec::new();
        let start = lines.fill_buf().map_err(unreadable)?;
        if LINED_STARTS.iter().any(|lined| start.starts_with(lined)) {
            lines.read_until(b'\n', &mut head).map_err(unreadable)?;
        }
        if head.trim_ascii_end().ends_with(OPENING)
            && let Ok(certificate) = Self::from_json(&[&head, CLOSING].concat())
            && matches!(certificate.claim, Claim::Cover { .. })
            && lines.fill_buf().map_err(unreadable)?.first().is_some_and(|c| b"{\"".contains(c))
        {
            return Ok((certificate, StepStream::new(lines)));
        }
        Ok((Self::from_reader(head.as_slice().chain(lines))?, StepStream::default()))
    }

    fn from_reader(mut stream: impl Read) -> Result<Self> {
        let mut start = Vec::new();
        (&mut stream).take(WHOLE_BYTES).read_to_end(&mut start).map_err(unreadable)?;
        match start.len() as u64 {
            ..WHOLE_BYTES => Self::from_json(&start),
            _ => Self::from_stream(&start, stream),
        }
    }

    /// Reads a certificate, without checking what it claims. A truncated or malformed file, an
    /// unknown key and a newer version are errors.
    ///
    /// ```
    /// let cut_short = br#"{"format": "routecover-certificate", "version": 1, "case": "gen"#;
    /// let error = routecover::Certificate::from_json(cut_short).unwrap_err();
    /// assert!(error.message().contains("truncated"));
    /// ```
    pub fn from_json(json: &[u8]) -> Result<Self> {
        let json = without_mark(json);
        Self::of_file(serde_json::from_slice(json).map_err(|error| diagnose(json, &error))?)
    }

    /// The same for a file that goes on past its `start`, of any size that fits in memory.
    fn from_stream(start: &[u8], rest: impl Read) -> Result<Self> {
        let start = without_mark(start);
        let stream = BufReader::with_capacity(1 << 16, Guarded::new(start.chain(rest)));
        let file = serde_json::from_reader(stream).map_err(|error| match error.is_io() {
            true => unreadable(error.into()),
            false => diagnose(start, &error),
        })?;
        Self::of_file(file)
    }

    fn of_file(file: File<CaseWitness, Claim>) -> Result<Self> {
        Header { format: Some(file.format), version: Some(file.version) }.check()?;
        let named = file.case;
        let witnessed = file.witness.case();
        if named != witnessed {
            return Err(Error::input(format!(
                "the certificate is malformed: its case is {named}, but its witness is for {witnessed}"
            )));
        }
        let certificate = Self { case: file.witness, claim: file.claim, obstacles: file.obstacles };
        if certificate.version() > file.version {
            return Err(Error::input(format!(
                "the certificate is malformed: it has version {}, but holds what only version {} has",
                file.version,
                certificate.version()
            )));
        }
        Ok(certificate)
    }
}

impl Header {
    fn check(self) -> Result<()> {
        if self.format.as_deref() != Some(FORMAT) {
            return Err(Error::input(format!(
                "this is not a certificate: its \"format\" must be \"{FORMAT}\""
            )));
        }
        match self.version {
            Some(1..=VERSION) => Ok(()),
            Some(newer) if newer > VERSION => Err(Error::input(format!(
                "the certificate has version {newer}, but this routecover reads up to version \
                 {VERSION}; use a newer one"
            ))),
            _ => Err(Error::input(format!("the certificate's \"version\" must be 1 to {VERSION}"))),
        }
    }
}

fn open(path: &Path) -> Result<std::fs::File> {
    std::fs::File::open(path).map_err(unreadable)
}

pub(super) fn unreadable(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::OutOfMemory => Error::new(ErrorKind::Limit, error.to_string()),
        _ => Error::input(format!("cannot read it: {error}")),
    }
}

fn without_mark(json: &[u8]) -> &[u8] {
    json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json)
}

/// A stream that fails when there is no memory for what its next part may hold.
struct Guarded<R> {
    stream: R,
    read: u64,
}

impl<R> Guarded<R> {
    fn new(stream: R) -> Self {
        Self { stream, read: 0 }
    }
}

impl<R: Read> Read for Guarded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        let before = self.read / PART_BYTES;
        self.read += count as u64;
        if self.read / PART_BYTES > before {
            // A list that doubles moves all that it holds.
            crate::memory::check("the certificate", GROWTH * PART_BYTES + self.read / GROWTH)
                .map_err(|error| io::Error::new(io::ErrorKind::OutOfMemory, error))?;
        }
        Ok(count)
    }
}

/// Another format or version explains a failure better than the first key that did not fit.
fn diagnose(json: &[u8], error: &serde_json::Error) -> Error {
    if let Ok(Err(refusal)) = serde_json::from_slice(json).map(Header::check) {
        return refusal;
    }
    explain(error, 0)
}

/// The error of a text that has so many lines of the file before it.
pub(super) fn explain(error: &serde_json::Error, lines_before: usize) -> Error {
    let text = error.to_string();
    let detail = text.rsplit_once(" at line ").map_or(text.as_str(), |(detail, _)| detail);
    let cause = if error.is_eof() {
        "the certificate is truncated: the file ends before its JSON does".to_owned()
    } else if detail.contains("enum Witness") {
        "the certificate is malformed: a row must be a row number, [segment, share] or [wind, x, y]"
            .to_owned()
    } else {
        let detail: String = detail.chars().filter(|c| !c.is_control()).take(QUOTED).collect();
        format!("the certificate is malformed: {detail}")
    };
    Error::input(cause).at(format_args!(
        "line {}, column {}",
        lines_before + error.line(),
        error.column()
    ))
}
